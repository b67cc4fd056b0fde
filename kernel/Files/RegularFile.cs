namespace MiniKernel.Files;

/// <summary>An in-memory file, open at a position.</summary>
internal sealed class RegularFile : OpenFile
{
    public RegularFile(Inode inode, OpenFlags flags)
        : base(flags)
    {
        Inode = inode;
        inode.Retain();
    }

    public Inode Inode { get; }

    public long Position { get; set; }

    public override FileStatus Status => Inode.Status;

    public override ReadOnlyMemory<byte>? Peek(int most) => Inode.Read(Position, most);

    public override void Consume(int count) => Position += count;

    public override int Write(ReadOnlySpan<byte> bytes)
    {
        long position = Flags.HasFlag(OpenFlags.Append) ? Inode.Length : Position;
        Inode.Write(position, bytes);
        Position = position + bytes.Length;
        return bytes.Length;
    }

    public override string ToString() => $"{Inode.Name}, at {Position} of {Inode.Length}";

    protected override void Close() => Inode.Release();
}
