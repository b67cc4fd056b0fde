using System.Runtime.InteropServices;
using Iced.Intel;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Vm.Instructions.Rare;

/// <summary>Instructions that work on fixed registers: the flags through AH, EDX:EAX, and what the processor tells of itself.</summary>
internal static class ProcessorState
{
    private const uint HighestLeaf = 2, PentiumII = 0x652, Cr0 = 0x80050033;

    // x87, rdtsc, cmpxchg8b and cmov. With no MMX or SSE, glibc chooses its plain routines.
    private const uint Features = (1 << 0) | (1 << 4) | (1 << 8) | (1 << 15);

    public static void Lahf(Context context) =>
        context.Registers.Eax = (context.Registers.Eax & ~0xFF00u) | ((context.Registers.Eflags & 0xFF) << 8);

    public static void Sahf(Context context) =>
        context.Registers.Status.Bits = (context.Registers.Status.Bits & StatusFlags.Overflow) | (byte)(context.Registers.Eax >> 8);

    public static void Salc(Context context) =>
        context.Registers.Eax = (context.Registers.Eax & ~0xFFu) | (context.Registers.Status.Has(StatusFlags.Carry) ? 0xFFu : 0);

    public static void Cmpxchg8b(Context context)
    {
        Registers registers = context.Registers;
        ulong found = context.Mmu.LoadWide(context.Address);
        bool equal = found == (((ulong)registers.Edx << 32) | registers.Eax);
        context.Mmu.WriteBytes(context.Address, 8, equal ? ((ulong)registers.Ecx << 32) | registers.Ebx : found);
        (registers.Edx, registers.Eax) = ((uint)(found >> 32), (uint)found);
        registers.Status.Set(StatusFlags.Zero, equal);
    }

    public static void Cpuid(Context context)
    {
        Registers registers = context.Registers;
        ReadOnlySpan<uint> vendor = MemoryMarshal.Cast<byte, uint>("GenuineIntel"u8);
        (registers.Eax, registers.Ebx, registers.Edx, registers.Ecx) = registers.Eax switch
        {
            0 => (HighestLeaf, vendor[0], vendor[1], vendor[2]),
            1 => (PentiumII, 0u, Features, 0u),

            // Leaf 2 lists the caches, none here, and answers for every higher leaf.
            _ => (1u, 0u, 0u, 0u),
        };
    }

    /// <summary>CR0 says protected mode with paging. The descriptor tables are not modelled, and read as 0.</summary>
    public static void StoreSystemRegister(Context context)
    {
        Operation operation = context.Operation;
        if (operation.Mnemonic is Mnemonic.Sgdt or Mnemonic.Sidt)
        {
            context.Mmu.WriteBytes(context.Address, stackalloc byte[6]);
        }
        else
        {
            context.Write(operation.First, operation.Mnemonic == Mnemonic.Smsw ? Cr0 : 0);
        }
    }

    public static void Rdtsc(Context context)
    {
        long before = context.Core.Cycles - 1;
        (context.Registers.Edx, context.Registers.Eax) = ((uint)(before >> 32), (uint)before);
    }
}
