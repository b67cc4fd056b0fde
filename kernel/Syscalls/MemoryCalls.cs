using MiniKernel.Boot;
using MiniKernel.Files;
using MiniKernel.Processes;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Syscalls;

/// <summary>The heap and mappings. As in Linux, mapping costs nothing: a page gets a frame when it is first written.</summary>
internal static class MemoryCalls
{
    private const uint Shared = 1, Private = 2, Fixed = 0x10, Anonymous = 0x20, FixedNoReplace = 0x10_0000;
    private const uint DontNeed = 4;

    public static SystemCall[] Table =>
    [
        new(45, "brk", "x=x", MoveBreak),
        new(90, "mmap", "x=x", MapFromBlock),
        new(192, "mmap2", "xdxxdd=x", MapFromRegisters),
        new(91, "munmap", "xd", Unmap),
        new(125, "mprotect", "xdx", Protect),
        new(219, "madvise", "xdd", Advise),
    ];

    /// <summary>Returns the break: the new one, or the old one if it cannot move.</summary>
    private static int MoveBreak(Call call)
    {
        ProcessMemory memory = call.Group.Memory;
        (long oldEnd, long newEnd) = (Layout.PageUp(memory.Break), Layout.PageUp(call[0]));
        bool hasRoom = newEnd <= oldEnd || (newEnd <= Layout.MappingsEnd && IsFree(call.Memory, oldEnd, newEnd));
        if (call[0] < memory.Image.End || !hasRoom || IsCrowded(call))
        {
            return (int)memory.Break;
        }

        if (newEnd > oldEnd)
        {
            call.Memory.Map(new Region((uint)oldEnd, (uint)(newEnd - oldEnd), Rights.Read | Rights.Write, "heap", Shared: false));
        }
        else if (newEnd < oldEnd)
        {
            call.Memory.Unmap((uint)newEnd, (uint)(oldEnd - newEnd));
        }

        return (int)(memory.Break = call[0]);
    }

    private static int MapFromRegisters(Call call) =>
        Map(call, call[0], call[1], call[2], call[3], call.Int(4), offset: (long)call[5] * AddressSpace.PageSize);

    /// <summary>The old call takes its six arguments from memory.</summary>
    private static int MapFromBlock(Call call)
    {
        uint Argument(uint i) => call.ReadWord(call[0] + (i * sizeof(uint)));
        return Map(call, Argument(0), Argument(1), Argument(2), Argument(3), (int)Argument(4), Argument(5));
    }

    private static int Map(Call call, uint address, uint length, uint protection, uint flags, int descriptor, long offset)
    {
        bool isFixed = (flags & (Fixed | FixedNoReplace)) != 0;
        bool isShared = (flags & Shared) != 0;
        if (length == 0 || (flags & (Shared | Private)) == 0 || (isFixed && address != Layout.PageDown(address)))
        {
            return Call.Fail(Errno.EINVAL);
        }

        // A private mapping of a file is a copy of it. A shared one would have to stay in step with it, and is refused.
        ReadOnlyMemory<byte> contents = (flags & Anonymous) != 0 ? default : call.Group.Files[descriptor].File switch
        {
            RegularFile file when !isShared => file.Inode.Read(offset, (int)Math.Min(length, int.MaxValue)),
            DeviceFile => default,
            _ => throw new ErrnoException(Errno.ENODEV),
        };

        long size = Layout.PageUp(length);
        uint hint = Layout.PageDown(address);
        bool fits = hint >= Layout.MappingsStart && hint + size <= Layout.UserEnd;
        bool getsHint = fits && ((flags & Fixed) != 0 || IsFree(call.Memory, hint, hint + size));
        uint? start = getsHint ? hint : isFixed ? null : HighestGap(call.Memory, size);
        if (start is not { } at || IsCrowded(call))
        {
            return Call.Fail(start is null && fits && isFixed ? Errno.EEXIST : Errno.ENOMEM);
        }

        call.Memory.Map(new Region(at, (uint)size, RightsOf(protection), isShared ? "shared" : "mapping", isShared));
        if (!call.Memory.Poke(at, contents.Span))
        {
            call.Memory.Unmap(at, (uint)size);
            return Call.Fail(Errno.ENOMEM);
        }

        return (int)at;
    }

    private static int Unmap(Call call)
    {
        uint length = PagesIn(call);
        if (length == 0 || (IsCrowded(call) && SplitsARegion(call.Memory, call[0], length)))
        {
            return Call.Fail(length == 0 ? Errno.EINVAL : Errno.ENOMEM);
        }

        call.Memory.Unmap(call[0], length);
        return 0;
    }

    private static int Protect(Call call)
    {
        uint length = PagesIn(call);
        if (length == 0)
        {
            return 0;
        }

        return !IsCrowded(call) && call.Memory.Protect(call[0], length, RightsOf(call[2])) ? 0 : Call.Fail(Errno.ENOMEM);
    }

    private static int Advise(Call call)
    {
        if (PagesIn(call) is > 0 and var length && call[2] == DontNeed)
        {
            // Dropping pages from a table that is shared since a fork takes a copy of the table.
            if (!call.Memory.HasRoomForTables)
            {
                return Call.Fail(Errno.ENOMEM);
            }

            call.Memory.Discard(call[0], length);
        }

        return 0;
    }

    /// <summary>The length, in whole pages, of the range that the first two arguments give.</summary>
    private static uint PagesIn(Call call) => call[0] == Layout.PageDown(call[0]) && call[0] + Layout.PageUp(call[1]) <= Layout.UserEnd
        ? (uint)Layout.PageUp(call[1])
        : throw new ErrnoException(Errno.EINVAL);

    /// <summary>An i386 page that can be written or executed can be read too.</summary>
    private static Rights RightsOf(uint protection) => (protection & 7) == 0 ? Rights.None : (Rights)(protection & 7) | Rights.Read;

    private static bool IsCrowded(Call call) => call.Memory.Regions.Count >= Limits.Mappings || !call.Memory.HasRoomForTables;

    private static bool SplitsARegion(AddressSpace memory, uint start, uint length) =>
        memory.RegionAt(start) is { } region && region.Start < start && start + length < region.Start + region.Length;

    private static bool IsFree(AddressSpace memory, long start, long end) =>
        !memory.Regions.Any(region => region.Start < end && start < (long)region.Start + region.Length);

    private static uint? HighestGap(AddressSpace memory, long size)
    {
        long end = Layout.MappingsEnd;
        IReadOnlyList<Region> regions = memory.Regions;
        for (int i = regions.Count - 1; i >= 0 && end - size < (long)regions[i].Start + regions[i].Length; i--)
        {
            end = Math.Min(end, regions[i].Start);
        }

        return end - size >= Layout.MappingsStart ? (uint)(end - size) : null;
    }
}
