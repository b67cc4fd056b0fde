namespace MiniKernel.Vm.Memory;

/// <summary>The memory behind one shared mapping. It spreads only by fork, so it has the same address in every space.</summary>
internal sealed class SharedPages(PhysicalMemory memory)
{
    private long _mappedBytes;

    public PageTable Pages { get; } = new(memory);

    public void Attach(uint bytes) => _mappedBytes += bytes;

    /// <summary>As on Linux, the frames go when the last piece is unmapped from the last space.</summary>
    public void Detach(uint bytes)
    {
        _mappedBytes -= bytes;
        if (_mappedBytes == 0)
        {
            Pages.Clear();
        }
    }
}
