using MiniKernel.Boot;

namespace MiniKernel.Files;

/// <summary>The contents of one in-memory file. It lives while it has a name or is open.</summary>
internal sealed class Inode(int number, string name, uint permissions, Inode.Disk disk)
{
    private byte[] _bytes = [];
    private int _references;

    /// <summary>Its latest name. It is kept here, once, however often the file is open.</summary>
    public string Name { get; set; } = name;

    public int Length { get; private set; }

    public FileStatus Status => new(FileStatus.Regular | permissions, Length, number);

    public ReadOnlyMemory<byte> Read(long position, int most) =>
        position >= Length ? default : _bytes.AsMemory((int)position, Math.Min(most, Length - (int)position));

    public void Write(long position, ReadOnlySpan<byte> bytes)
    {
        Resize(position > Limits.FileBytes ? position : Math.Max(Length, position + bytes.Length));
        bytes.CopyTo(_bytes.AsSpan((int)position));
    }

    public void Resize(long length)
    {
        if (length - Length > Limits.FileBytes - disk.Bytes)
        {
            throw new ErrnoException(Errno.ENOSPC);
        }

        if (length < Length)
        {
            _bytes = _bytes[..(int)length];
        }
        else if (length > _bytes.Length)
        {
            Array.Resize(ref _bytes, (int)Math.Min(Math.Max(length, 2L * _bytes.Length), Limits.FileBytes));
        }

        disk.Bytes += length - Length;
        Length = (int)length;
    }

    public void Retain()
    {
        if (_references++ == 0)
        {
            disk.Files++;
        }
    }

    public void Release()
    {
        if (--_references == 0)
        {
            Resize(0);
            disk.Files--;
        }
    }

    /// <summary>What all files together use.</summary>
    internal sealed class Disk
    {
        public long Bytes { get; set; }

        public int Files { get; set; }
    }
}
