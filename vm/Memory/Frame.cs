using System.Runtime.InteropServices;

namespace MiniKernel.Vm.Memory;

/// <summary>One page of physical memory. It is pinned, so a TLB may hold its host address for as long as a page table holds it.</summary>
internal sealed class Frame
{
    /// <summary>What every private page reads as until it is first written.</summary>
    public static readonly Frame Zero = new();

    public byte[] Bytes { get; } = GC.AllocateArray<byte>((int)AddressSpace.PageSize, pinned: true);

    /// <summary>How many leaves of page tables hold it.</summary>
    public int Owners { get; set; }

    public nint HostAddress => Marshal.UnsafeAddrOfPinnedArrayElement(Bytes, 0);
}
