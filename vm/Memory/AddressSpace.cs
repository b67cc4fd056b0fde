namespace MiniKernel.Vm.Memory;

/// <summary>One process's view of memory: regions with rights, whose pages get a frame when they are first written.</summary>
public sealed class AddressSpace(PhysicalMemory memory)
{
    public const uint PageSize = 1 << PageBits;
    internal const int PageBits = 12;

    private readonly PageTable _private = new(memory);
    private readonly RegionMap _regions = new(memory);
    private SharedPages[]? _shared;

    /// <summary>Sorted by address.</summary>
    public IReadOnlyList<Region> Regions => _regions.All;

    /// <summary>The size of the frames that this space holds, alone or with others.</summary>
    public long ResidentBytes
    {
        get
        {
            long pages = _private.Count;
            foreach (SharedPages shared in _shared ??= FindShared())
            {
                pages += shared.Pages.Count;
            }

            return pages * PageSize;
        }
    }

    /// <summary>False once the tables of all spaces together are at their limit. Then nothing more should be forked or mapped.</summary>
    public bool HasRoomForTables => memory.HasRoomForTables;

    internal Tlb Tlb { get; } = new(memory);

    /// <summary>Whatever the CPU has derived from the fixed code here. It is dropped when any of that code changes.</summary>
    internal object? DecodedCode { get; set; }

    public Region? RegionAt(uint address) => _regions.At(address);

    /// <summary>Maps zeroed pages in place of whatever was there.</summary>
    public void Map(Region region)
    {
        Unmap(region.Start, region.Length);
        if (region.Length > 0)
        {
            Add(region with { Backing = region.Shared ? new SharedPages(memory) : null });
        }
    }

    public void Unmap(uint start, uint length)
    {
        Discard(start, length);
        foreach (Region piece in length > 0 ? _regions.Cut(start, length) : [])
        {
            Detach(piece);
        }
    }

    /// <summary>Changes rights. If part of the range is not mapped, changes nothing and returns false.</summary>
    public bool Protect(uint start, uint length, Rights rights)
    {
        if (_regions.Reach(start, length, Rights.None) < length)
        {
            return false;
        }

        Invalidate(start, length);
        foreach (Region piece in length > 0 ? _regions.Cut(start, length) : [])
        {
            _regions.Insert(piece with { Rights = rights });
        }

        return true;
    }

    /// <summary>Gives back the frames of private pages, which then read as zero.</summary>
    public void Discard(uint start, uint length)
    {
        Invalidate(start, length);
        _private.Drop(PageOf(start), PageOf(length));
    }

    /// <summary>Reads as the guest could: all of it, or nothing.</summary>
    public bool TryRead(uint address, Span<byte> into) => Read(address, into, Rights.Read);

    /// <summary>Writes as the guest could: all of it, or nothing.</summary>
    public bool TryWrite(uint address, ReadOnlySpan<byte> bytes) => Write(address, bytes, Rights.Write);

    /// <summary>Reads mapped memory whatever its rights.</summary>
    public bool Peek(uint address, Span<byte> into) => Read(address, into, Rights.None);

    /// <summary>Writes mapped memory whatever its rights.</summary>
    public bool Poke(uint address, ReadOnlySpan<byte> bytes)
    {
        DropCodeIn(address, bytes.Length);
        return Write(address, bytes, Rights.None);
    }

    /// <summary>Names a byte so that two spaces which share it get equal names.</summary>
    public (object Owner, uint Offset) Identity(uint address) => (RegionAt(address)?.Backing ?? (object)this, address);

    /// <summary>A copy that shares every private frame until one side writes to it.</summary>
    public AddressSpace Fork()
    {
        var child = new AddressSpace(memory) { DecodedCode = DecodedCode };
        foreach (Region region in Regions)
        {
            child.Add(region);
        }

        _private.ShareWith(child._private);
        Tlb.Flush();
        return child;
    }

    /// <summary>Unmaps everything.</summary>
    public void Release()
    {
        foreach (Region region in Regions)
        {
            Detach(region);
        }

        _regions.Clear();
        _private.Clear();
        Tlb.Reset();
        DecodedCode = null;
    }

    /// <summary>How many bytes from an address on, up to the length, allow an access.</summary>
    internal int Reach(uint address, int length, Rights access) => (int)_regions.Reach(address, length, access);

    /// <summary>Enters the page of an access that has just succeeded in the TLB.</summary>
    internal void Remember(uint address)
    {
        Region region = RegionAt(address)!;
        PageTable table = TableOf(region);
        Frame? frame = table.Find(PageOf(address));

        // An untouched shared page cannot stand as the zero frame: another space may give it a real one at any time.
        if (frame is not null || !region.Shared)
        {
            Tlb.Add(address >> PageBits, frame ?? Frame.Zero, writable: table.Owns(PageOf(address)) && region.Allows(Rights.Write));
        }
    }

    /// <summary>Gives every page of a mapped range a frame that may be written. False if memory ran out.</summary>
    internal bool Commit(uint address, int length)
    {
        for (int done = 0; done < length; done += BytesLeftInPage(address + (uint)done))
        {
            uint at = address + (uint)done;
            PageTable table = TableOf(RegionAt(at)!);
            if (table.Owns(PageOf(at)))
            {
                continue;
            }

            bool grows = table.Find(PageOf(at)) is null;
            if ((grows && ResidentBytes + PageSize > memory.LimitPerSpaceBytes) || !table.TryOwn(PageOf(at)))
            {
                return false;
            }

            Tlb.Forget(PageOf(at), 1);
        }

        return true;
    }

    private static int PageOf(uint address) => (int)(address >> PageBits);

    private static int BytesLeftInPage(uint address) => (int)(PageSize - (address % PageSize));

    private bool Read(uint address, Span<byte> into, Rights access)
    {
        if (Reach(address, into.Length, access) < into.Length)
        {
            return false;
        }

        while (!into.IsEmpty)
        {
            Span<byte> part = BytesAt(address, into.Length);
            part.CopyTo(into);
            into = into[part.Length..];
            address += (uint)part.Length;
        }

        return true;
    }

    private bool Write(uint address, ReadOnlySpan<byte> bytes, Rights access)
    {
        if (Reach(address, bytes.Length, access) < bytes.Length || !Commit(address, bytes.Length))
        {
            return false;
        }

        while (!bytes.IsEmpty)
        {
            Span<byte> part = BytesAt(address, bytes.Length);
            bytes[..part.Length].CopyTo(part);
            bytes = bytes[part.Length..];
            address += (uint)part.Length;
        }

        return true;
    }

    /// <summary>The bytes from a mapped address on, up to the length or the end of its page.</summary>
    private Span<byte> BytesAt(uint address, int length)
    {
        Frame frame = TableOf(RegionAt(address)!).Find(PageOf(address)) ?? Frame.Zero;
        return frame.Bytes.AsSpan((int)(address % PageSize), Math.Min(length, BytesLeftInPage(address)));
    }

    private PageTable TableOf(Region region) => region.Backing?.Pages ?? _private;

    private SharedPages[] FindShared()
    {
        HashSet<SharedPages> found = [];
        foreach (Region region in Regions)
        {
            if (region.Backing is not null)
            {
                found.Add(region.Backing);
            }
        }

        return [.. found];
    }

    private void Add(Region region)
    {
        _regions.Insert(region);
        if (region.Backing is not null)
        {
            region.Backing.Attach(region.Length);
            _shared = null;
        }
    }

    private void Detach(Region region)
    {
        if (region.Backing is not null)
        {
            region.Backing.Detach(region.Length);
            _shared = null;
        }
    }

    /// <summary>Forgets all that was cached about a range of pages which is about to change.</summary>
    private void Invalidate(uint start, uint length)
    {
        if ((start | length) % PageSize != 0 || (long)start + length > 1L << 32)
        {
            throw new ArgumentException($"0x{length:X} bytes at 0x{start:X8} are not whole pages below 4 GB.");
        }

        DropCodeIn(start, length);
        Tlb.Forget(PageOf(start), PageOf(length));
    }

    private void DropCodeIn(uint start, long length)
    {
        if (_regions.HasFixedCode(start, length))
        {
            DecodedCode = null;
        }
    }
}
