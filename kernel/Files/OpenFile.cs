namespace MiniKernel.Files;

[Flags]
internal enum OpenFlags : uint
{
    ReadOnly = 0,
    WriteOnly = 1,
    ReadWrite = 2,
    Create = 0x40,
    Exclusive = 0x80,
    Truncate = 0x200,
    Append = 0x400,
    NonBlocking = 0x800,
    CloseOnExec = 0x8_0000,
}

/// <summary>What <c>stat</c> tells.</summary>
internal readonly record struct FileStatus(uint Mode, long Size = 0, int Inode = 0)
{
    public const uint Pipe = 0x1000, Device = 0x2000, Folder = 0x4000, Regular = 0x8000;

    /// <summary>rw-------</summary>
    public const uint Private = 0x180;
}

/// <summary>What a descriptor points to. After <c>dup</c> or <c>fork</c> several share one, and so share its position.</summary>
internal abstract class OpenFile(OpenFlags flags)
{
    private int _descriptors;

    public OpenFlags Flags { get; set; } = flags & ~(OpenFlags.Create | OpenFlags.Exclusive | OpenFlags.Truncate | OpenFlags.CloseOnExec);

    public bool CanRead => !Flags.HasFlag(OpenFlags.WriteOnly);

    public bool CanWrite => (Flags & (OpenFlags.WriteOnly | OpenFlags.ReadWrite)) != 0;

    public abstract FileStatus Status { get; }

    /// <summary>The next bytes, left in place so that a bad pointer loses none. Empty is the end of the file; null is "not yet".</summary>
    public abstract ReadOnlyMemory<byte>? Peek(int most);

    public abstract void Consume(int count);

    /// <summary>Takes what fits and says how much that was; 0 is "not yet".</summary>
    public abstract int Write(ReadOnlySpan<byte> bytes);

    public abstract override string ToString();

    public void Retain() => _descriptors++;

    public void Release()
    {
        if (--_descriptors == 0)
        {
            Close();
        }
    }

    protected virtual void Close()
    {
    }
}
