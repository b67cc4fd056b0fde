namespace MiniKernel.Files;

/// <summary>/dev/null and its kin: writes vanish, and reads come from <paramref name="Source"/>.</summary>
internal sealed record Device(string Path, Func<int, byte[]> Source);

internal sealed class DeviceFile(Device device, OpenFlags flags) : OpenFile(flags)
{
    private const int LongestRead = 1 << 20;

    public override FileStatus Status => new(FileStatus.Device | FileStatus.Private);

    public override ReadOnlyMemory<byte>? Peek(int most) => device.Source(Math.Min(most, LongestRead));

    public override void Consume(int count)
    {
    }

    public override int Write(ReadOnlySpan<byte> bytes) => bytes.Length;

    public override string ToString() => device.Path;
}
