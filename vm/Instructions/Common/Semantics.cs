using System.Runtime.CompilerServices;
using MiniKernel.Vm.Cpu;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Instructions.Common;

/// <summary>
/// The vocabulary of the common instructions. Each is written once, for every width and for both interpreter and compiler.
/// </summary>
internal abstract class Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    protected const long Low32 = uint.MaxValue;

    [MethodImpl(AggressiveInlining)]
    protected static T Unsigned(T value, int bits) => value & ((1L << bits) - 1);

    [MethodImpl(AggressiveInlining)]
    protected static T Bit(T value, T number) => (value >> number) & 1;

    [MethodImpl(AggressiveInlining)]
    protected static T Not(T truth) => truth ^ 1;

    /// <summary>Sets the low bits of a register and keeps the rest.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static void SetLow(TCpu cpu, Slot slot, int bits, T value) =>
        cpu[slot] = bits == 32 ? value : (cpu[slot] & (Low32 >> bits << bits)) | Unsigned(value, bits);

    [MethodImpl(AggressiveInlining)]
    protected static T Carry(TCpu cpu) => Bit(cpu.FlagResult, 32);

    [MethodImpl(AggressiveInlining)]
    protected static T Overflow(TCpu cpu) => Bit(cpu.FlagResult ^ cpu.FlagInputs, 31) ^ Carry(cpu);

    /// <summary>Moves a value's sign to bit 31, where the flags of every width are worked out alike.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static T Align(TCpu cpu, T value) => value << (32 - cpu.Bits);

    [MethodImpl(AggressiveInlining)]
    protected static T WithShift(TCpu cpu, T inputs) => inputs | ((32L - cpu.Bits) << StatusFlags.ShiftPosition);

    /// <summary>Sets the flags of an addition or a subtraction, given its result with the carry above it.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static void SetSumFlags(TCpu cpu, T result, T left, T right) =>
        cpu.SetFlags(Align(cpu, result), WithShift(cpu, Align(cpu, left ^ right)));

    /// <summary>The flags with ZF, SF and PF from a result, AF clear, and CF and OF as given.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static void FlagsOf(TCpu cpu, T result, T carry, T overflow, out T flagResult, out T flagInputs)
    {
        T aligned = Align(cpu, result) & Low32;
        flagResult = aligned | (carry << 32);
        flagInputs = WithShift(cpu, aligned ^ ((carry ^ overflow) << 31));
    }

    [MethodImpl(AggressiveInlining)]
    protected static void SetResultFlags(TCpu cpu, T result, T carry, T overflow)
    {
        FlagsOf(cpu, result, carry, overflow, out T flagResult, out T flagInputs);
        cpu.SetFlags(flagResult, flagInputs);
    }

    /// <summary>Changes CF and OF alone.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static void SetCarryAndOverflow(TCpu cpu, T carry, T overflow)
    {
        T result = cpu.FlagResult;
        cpu.SetFlags((result & Low32) | (carry << 32), (cpu.FlagInputs & ~(1L << 31)) | ((Bit(result, 31) ^ carry ^ overflow) << 31));
    }

    /// <summary>Changes CF alone. OF is read as CF's difference from the carry into bit 31, so that must change with it.</summary>
    [MethodImpl(AggressiveInlining)]
    protected static void SetCarry(TCpu cpu, T carry)
    {
        T change = Carry(cpu) ^ carry;
        cpu.SetFlags((cpu.FlagResult & Low32) | (carry << 32), cpu.FlagInputs ^ (change << 31));
    }

    [MethodImpl(AggressiveInlining)]
    protected static void Push(TCpu cpu, T value)
    {
        T top = cpu[Slot.Esp] - (cpu.Bits >> 3);
        cpu.Store(top, cpu.Bits, value);
        cpu[Slot.Esp] = top;
    }
}
