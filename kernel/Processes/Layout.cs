using MiniKernel.Boot;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Processes;

/// <summary>Where things go in an address space. As on i386 Linux, user memory is the lower 3 GiB, but nothing is randomised.</summary>
internal static class Layout
{
    public const uint UserEnd = 0xC000_0000;
    public const uint StackStart = UserEnd - Limits.Stack;

    /// <summary>Mappings grow down from here. The gap above makes a stack overflow fault.</summary>
    public const uint MappingsEnd = 0xB800_0000;

    public const uint MappingsStart = 0x1_0000;
    public const uint PositionIndependentBase = 0x5655_5000;

    public static uint PageDown(uint address) => address & ~(AddressSpace.PageSize - 1);

    public static long PageUp(long address) => (address + AddressSpace.PageSize - 1) & ~(AddressSpace.PageSize - 1L);
}
