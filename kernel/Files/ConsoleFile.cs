namespace MiniKernel.Files;

/// <summary>Standard input, output or error. On a terminal each of the three both reads and writes, as on Linux.</summary>
internal sealed class ConsoleFile(int stream, bool isTerminal, Keyboard keyboard, Action<int, byte[]> print)
    : OpenFile(isTerminal ? OpenFlags.ReadWrite : stream == 0 ? OpenFlags.ReadOnly : OpenFlags.WriteOnly)
{
    public bool IsTerminal => isTerminal;

    // The C library buffers a terminal by lines and a pipe by blocks, which shows when a process forks or crashes.
    public override FileStatus Status => new((isTerminal ? FileStatus.Device : FileStatus.Pipe) | FileStatus.Private);

    public override ReadOnlyMemory<byte>? Peek(int most) => keyboard.Peek(most);

    public override void Consume(int count) => keyboard.Consume(count);

    public override int Write(ReadOnlySpan<byte> bytes)
    {
        print(Math.Max(stream, 1), bytes.ToArray());
        return bytes.Length;
    }

    public override string ToString() => stream switch
    {
        0 => "console input",
        1 => "console output",
        _ => "console errors",
    };
}
