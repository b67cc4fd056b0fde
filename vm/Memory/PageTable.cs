namespace MiniKernel.Vm.Memory;

/// <summary>The frames behind the pages that have been written, by page number.</summary>
internal sealed class PageTable(PhysicalMemory memory)
{
    private readonly Dictionary<int, Frame> _frames = [];

    public int Count => _frames.Count;

    public Frame? Find(int page) => _frames.TryGetValue(page, out Frame? frame) ? frame : null;

    /// <summary>The frame to write to: made on first use, and copied if another table holds it. Null if memory is full.</summary>
    public Frame? Own(int page)
    {
        Frame? old = Find(page);
        if (old is { Owners: 1 })
        {
            return old;
        }

        if (memory.Copy(old ?? Frame.Zero) is not { } copy)
        {
            return null;
        }

        Drop(page);
        return _frames[page] = copy;
    }

    public void ShareWith(PageTable other)
    {
        other._frames.EnsureCapacity(Count);
        foreach ((int page, Frame frame) in _frames)
        {
            frame.Owners++;
            other._frames[page] = frame;
        }
    }

    /// <summary>Drops a range of pages, walking the range or the table, whichever is shorter.</summary>
    public void Drop(int first, int count)
    {
        foreach (int page in count < Count ? Enumerable.Range(first, count) : _frames.Keys)
        {
            if (page >= first && page - first < count)
            {
                Drop(page);
            }
        }
    }

    public void Clear()
    {
        Drop(0, int.MaxValue);
        _frames.TrimExcess();
    }

    private void Drop(int page)
    {
        if (_frames.Remove(page, out Frame? frame))
        {
            memory.Release(frame);
        }
    }
}
