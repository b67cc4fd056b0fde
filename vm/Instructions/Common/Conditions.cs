using System.Runtime.CompilerServices;
using Iced.Intel;
using MiniKernel.Vm.Cpu;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Instructions.Common;

/// <summary>What each condition code asks of the flags.</summary>
internal sealed class Conditions<TCpu, T> : Semantics<TCpu, T> where TCpu : ICpu<T> where T : IValue<T>
{
    /// <summary>The codes come in pairs, of which the second is the opposite of the first.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Test(TCpu cpu, ConditionCode code)
    {
        int number = code - ConditionCode.o;
        ConditionCode pair = code - (number & 1);

        // The commonest come first. A switch would be a jump table, which the host predicts less well.
        T holds = pair == ConditionCode.e ? Zero(cpu)
            : pair == ConditionCode.le ? (Sign(cpu) ^ Overflow(cpu)) | Zero(cpu)
            : pair == ConditionCode.be ? Carry(cpu) | Zero(cpu)
            : pair == ConditionCode.b ? Carry(cpu)
            : pair == ConditionCode.l ? Sign(cpu) ^ Overflow(cpu)
            : pair == ConditionCode.s ? Sign(cpu)
            : pair == ConditionCode.p ? Parity(cpu)
            : Overflow(cpu);
        return holds ^ (number & 1);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Zero(TCpu cpu) => T.Equal(cpu.FlagResult & Low32, 0);

    [MethodImpl(AggressiveInlining)]
    private static T Sign(TCpu cpu) => Bit(cpu.FlagResult, 31) ^ Bit(cpu.FlagInputs, StatusFlags.InvertSignBit);

    [MethodImpl(AggressiveInlining)]
    private static T Parity(TCpu cpu)
    {
        T lowByte = (cpu.FlagResult >> ((cpu.FlagInputs >> StatusFlags.ShiftPosition) & 31)) & 0xFF;
        return Not(T.CountOnes(lowByte) & 1) ^ Bit(cpu.FlagInputs, StatusFlags.InvertParityBit);
    }
}
