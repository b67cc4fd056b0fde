using System.Runtime.CompilerServices;
using MiniKernel.Vm.Cpu;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Instructions.Common;

/// <summary>
/// String instructions. With a rep prefix, one does a single iteration and jumps to itself, so an interrupt can come between.
/// </summary>
internal sealed class Strings<TCpu, T> : Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    public static void Movs(TCpu cpu)
    {
        if (!IsDone(cpu))
        {
            cpu.Store(Destination(cpu), cpu.Bits, cpu.Load(Source(cpu), cpu.Bits));
            Advance(cpu, Slot.Esi);
            Advance(cpu, Slot.Edi);
            RepeatIf(cpu, 1);
        }
    }

    public static void Stos(TCpu cpu)
    {
        if (!IsDone(cpu))
        {
            cpu.Store(Destination(cpu), cpu.Bits, cpu[Slot.Eax]);
            Advance(cpu, Slot.Edi);
            RepeatIf(cpu, 1);
        }
    }

    public static void Lods(TCpu cpu)
    {
        if (!IsDone(cpu))
        {
            SetLow(cpu, Slot.Eax, cpu.Bits, cpu.Load(Source(cpu), cpu.Bits));
            Advance(cpu, Slot.Esi);
            RepeatIf(cpu, 1);
        }
    }

    public static void Cmps(TCpu cpu)
    {
        if (!IsDone(cpu))
        {
            T left = cpu.Load(Source(cpu), cpu.Bits), right = cpu.Load(Destination(cpu), cpu.Bits);
            Advance(cpu, Slot.Esi);
            Compare(cpu, left, right);
        }
    }

    public static void Scas(TCpu cpu)
    {
        if (!IsDone(cpu))
        {
            Compare(cpu, Unsigned(cpu[Slot.Eax], cpu.Bits), cpu.Load(Destination(cpu), cpu.Bits));
        }
    }

    private static void Compare(TCpu cpu, T left, T right)
    {
        Advance(cpu, Slot.Edi);
        SetSumFlags(cpu, left - right, left, right);
        RepeatIf(cpu, T.Equal(left, right) ^ (cpu.Operation.Repeat == Repeat.WhileEqual ? 0 : 1));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Index(TCpu cpu, Slot slot) => Unsigned(cpu[slot], cpu.Operation.AddressBits);

    [MethodImpl(AggressiveInlining)]
    private static T Source(TCpu cpu) => cpu[cpu.Operation.Segment] + Index(cpu, Slot.Esi);

    [MethodImpl(AggressiveInlining)]
    private static T Destination(TCpu cpu) => Index(cpu, Slot.Edi);

    [MethodImpl(AggressiveInlining)]
    private static void Advance(TCpu cpu, Slot slot) =>
        SetLow(cpu, slot, cpu.Operation.AddressBits, cpu[slot] + (cpu[Slot.Direction] * (cpu.Bits >> 3)));

    [MethodImpl(AggressiveInlining)]
    private static bool IsDone(TCpu cpu) =>
        cpu.Operation.Repeat != Repeat.Once && cpu.JumpIf(T.Equal(Index(cpu, Slot.Ecx), 0), cpu.Operation.NextAddress);

    [MethodImpl(AggressiveInlining)]
    private static void RepeatIf(TCpu cpu, T condition)
    {
        if (cpu.Operation.Repeat != Repeat.Once)
        {
            SetLow(cpu, Slot.Ecx, cpu.Operation.AddressBits, cpu[Slot.Ecx] - 1);
            cpu.JumpIf(Not(T.Equal(Index(cpu, Slot.Ecx), 0)) & condition, cpu.Operation.Address);
        }
    }
}
