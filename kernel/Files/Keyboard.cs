namespace MiniKernel.Files;

/// <summary>What has been typed and not yet read. As at a terminal, one read returns at most one typed piece.</summary>
internal sealed class Keyboard
{
    private readonly Queue<ReadOnlyMemory<byte>> _typed = new();
    private ReadOnlyMemory<byte> _current;
    private bool _ended;

    public void Type(ReadOnlyMemory<byte> bytes) => _typed.Enqueue(bytes);

    public void End() => _ended = true;

    public ReadOnlyMemory<byte>? Peek(int most)
    {
        while (_current.IsEmpty && _typed.TryDequeue(out ReadOnlyMemory<byte> next))
        {
            _current = next;
        }

        return _current.IsEmpty && !_ended ? default(ReadOnlyMemory<byte>?) : _current[..Math.Min(most, _current.Length)];
    }

    public void Consume(int count) => _current = _current[count..];
}
