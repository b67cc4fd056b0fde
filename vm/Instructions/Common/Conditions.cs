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
        T holds = (code - (number & 1)) switch
        {
            ConditionCode.o => Overflow(cpu),
            ConditionCode.b => Carry(cpu),
            ConditionCode.e => Zero(cpu),
            ConditionCode.be => Carry(cpu) | Zero(cpu),
            ConditionCode.s => Sign(cpu),
            ConditionCode.p => Parity(cpu),
            ConditionCode.l => Sign(cpu) ^ Overflow(cpu),
            _ => (Sign(cpu) ^ Overflow(cpu)) | Zero(cpu),
        };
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
