using MiniKernel.Boot;

namespace MiniKernel.Files;

/// <summary>A bounded buffer between a reading end and a writing end.</summary>
internal sealed class Pipe
{
    /// <summary>PIPE_BUF: a write no longer than this is never split, so it cannot interleave with another.</summary>
    private const int AtomicWrite = 4096;

    private readonly int _number;
    private readonly Action<Pipe> _changed;
    private byte[] _buffer = [];
    private int _start;
    private int _count;

    /// <param name="number">Tells it from other pipes on the screen.</param>
    /// <param name="flags">Given to both ends.</param>
    /// <param name="changed">Called when a reader or writer that had to wait might now get on.</param>
    public Pipe(int number, OpenFlags flags, Action<Pipe> changed)
    {
        _number = number;
        _changed = changed;
        Reader = new End(this, flags | OpenFlags.ReadOnly);
        Writer = new End(this, flags | OpenFlags.WriteOnly);
    }

    public End Reader { get; }

    public End Writer { get; }

    public bool IsClosed => Reader.IsClosed && Writer.IsClosed;

    public override string ToString() => $"pipe {_number}";

    private int Append(ReadOnlySpan<byte> bytes)
    {
        int count = Math.Min(bytes.Length, Limits.PipeBytes - _count);
        if (count == 0 || (count < bytes.Length && bytes.Length <= AtomicWrite))
        {
            return 0;
        }

        if (_start + _count + count > _buffer.Length)
        {
            int needed = _count + count;
            byte[] buffer = needed <= _buffer.Length ? _buffer : new byte[Math.Min(2 * needed, Limits.PipeBytes)];
            _buffer.AsSpan(_start, _count).CopyTo(buffer);
            (_buffer, _start) = (buffer, 0);
        }

        bytes[..count].CopyTo(_buffer.AsSpan(_start + _count));
        _count += count;
        _changed(this);
        return count;
    }

    internal sealed class End(Pipe pipe, OpenFlags flags) : OpenFile(flags)
    {
        public Pipe Pipe => pipe;

        public bool IsClosed { get; private set; }

        public override FileStatus Status => new(FileStatus.Pipe | FileStatus.Private, Inode: pipe._number);

        public override ReadOnlyMemory<byte>? Peek(int most) => pipe._count == 0 && !pipe.Writer.IsClosed
            ? default(ReadOnlyMemory<byte>?)
            : pipe._buffer.AsMemory(pipe._start, Math.Min(most, pipe._count));

        public override void Consume(int count)
        {
            pipe._start += count;
            pipe._count -= count;
            pipe._changed(pipe);
        }

        public override int Write(ReadOnlySpan<byte> bytes) =>
            pipe.Reader.IsClosed ? throw new ErrnoException(Errno.EPIPE) : pipe.Append(bytes);

        public override string ToString() => $"{pipe}, {(CanRead ? "reading" : "writing")} end, {pipe._count} bytes";

        protected override void Close()
        {
            IsClosed = true;
            pipe._changed(pipe);
            if (pipe.IsClosed)
            {
                (pipe._buffer, pipe._start, pipe._count) = ([], 0, 0);
            }
        }
    }
}
