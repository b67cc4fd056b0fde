namespace MiniKernel.Files;

/// <summary>/dev/null and its kin: writes vanish, and reads come from <paramref name="source"/>.</summary>
internal sealed class DeviceFile(string path, OpenFlags flags, Func<int, byte[]> source) : OpenFile(flags)
{
    private const int LongestRead = 1 << 20;

    public override FileStatus Status => new(FileStatus.Device | FileStatus.Private);

    public override ReadOnlyMemory<byte>? Peek(int most) => source(Math.Min(most, LongestRead));

    public override void Consume(int count)
    {
    }

    public override int Write(ReadOnlySpan<byte> bytes) => bytes.Length;

    public override string ToString() => path;
}
