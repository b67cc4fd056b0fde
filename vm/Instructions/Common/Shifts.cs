using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Instructions.Common;

/// <summary>Shifts and rotations. The count is taken modulo 32, and a count of 0 leaves the flags alone.</summary>
internal sealed class Shifts<TCpu, T> : Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    public static void Shl(TCpu cpu)
    {
        T count = cpu.Second & 31, wide = cpu.First << count;
        FinishLeft(cpu, count, wide, Bit(wide, cpu.Bits));
    }

    public static void Shr(TCpu cpu) => ShiftRight(cpu, cpu.First, cpu.Second & 31);

    public static void Sar(TCpu cpu) => ShiftRight(cpu, T.Signed(cpu.First, cpu.Bits), cpu.Second & 31);

    public static void Shld(TCpu cpu)
    {
        T count = cpu.Third & 31, value = cpu.First;
        T incoming = cpu.Bits == 32 ? cpu.Second : (cpu.Second << 16) | value;
        T wide = (value << count) | ((incoming << count) >> 32);
        FinishLeft(cpu, count, wide, Bit(wide, cpu.Bits));
    }

    public static void Shrd(TCpu cpu)
    {
        T value = cpu.First, both = (cpu.Second << cpu.Bits) | value;
        ShiftRight(cpu, cpu.Bits == 32 ? both : (value << 32) | both, cpu.Third & 31);
    }

    public static void Rol(TCpu cpu)
    {
        T count = cpu.Second & 31, result = RotateLeft(cpu.First, count & (cpu.Bits - 1), cpu.Bits);
        FinishRotation(cpu, count, result, result & 1, Bit(result, cpu.Bits - 1) ^ (result & 1));
    }

    public static void Ror(TCpu cpu)
    {
        T count = cpu.Second & 31, result = RotateLeft(cpu.First, (cpu.Bits - count) & (cpu.Bits - 1), cpu.Bits);
        FinishRotation(cpu, count, result, Bit(result, cpu.Bits - 1), Bit(result, cpu.Bits - 1) ^ Bit(result, cpu.Bits - 2));
    }

    public static void Rcl(TCpu cpu) => RotateThroughCarry(cpu, left: true);

    public static void Rcr(TCpu cpu) => RotateThroughCarry(cpu, left: false);

    public static void Bswap(TCpu cpu)
    {
        T value = cpu.First;
        cpu.First = (value << 24) | ((value & 0xFF00) << 8) | ((value >> 8) & 0xFF00) | (value >> 24);
    }

    /// <summary>CF is one more bit above the operand.</summary>
    private static void RotateThroughCarry(TCpu cpu, bool left)
    {
        int width = cpu.Bits + 1;
        T value = cpu.First, masked = cpu.Second & 31, count = masked - (masked / width * width);
        T wide = RotateLeft((Carry(cpu) << cpu.Bits) | value, left ? count : width - count, width);
        FinishRotation(cpu, count, wide, Bit(wide, cpu.Bits), Bit(wide ^ value, cpu.Bits - 1));
    }

    [MethodImpl(AggressiveInlining)]
    private static T RotateLeft(T value, T count, int width) => (value << count) | (value >> (width - count));

    [MethodImpl(AggressiveInlining)]
    private static void ShiftRight(TCpu cpu, T value, T count)
    {
        T result = value >> count, oneStepEarlier = value >> ((count - 1) & 31);
        Finish(cpu, count, result, oneStepEarlier & 1, Bit(result ^ oneStepEarlier, cpu.Bits - 1));
    }

    [MethodImpl(AggressiveInlining)]
    private static void FinishLeft(TCpu cpu, T count, T result, T carry) =>
        Finish(cpu, count, result, carry, carry ^ Bit(result, cpu.Bits - 1));

    [MethodImpl(AggressiveInlining)]
    private static void Finish(TCpu cpu, T count, T result, T carry, T overflow)
    {
        cpu.First = result;
        FlagsOf(cpu, result, carry, overflow, out T flagResult, out T flagInputs);
        T idle = T.Equal(count, 0);
        cpu.SetFlags(T.Select(idle, cpu.FlagResult, flagResult), T.Select(idle, cpu.FlagInputs, flagInputs));
    }

    [MethodImpl(AggressiveInlining)]
    private static void FinishRotation(TCpu cpu, T count, T result, T carry, T overflow)
    {
        cpu.First = result;
        T idle = T.Equal(count, 0);
        SetCarryAndOverflow(cpu, T.Select(idle, Carry(cpu), carry), T.Select(idle, Overflow(cpu), overflow));
    }
}
