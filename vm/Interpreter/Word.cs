using System.Numerics;
using System.Runtime.CompilerServices;
using MiniKernel.Vm.Instructions.Common;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Interpreter;

/// <summary>The interpreter's value: just a number.</summary>
internal readonly struct Word(long value) : IValue<Word>
{
    public readonly long Value = value;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Word(long constant) => new(constant);

    [MethodImpl(AggressiveInlining)]
    public static Word operator +(Word left, Word right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator -(Word left, Word right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator *(Word left, Word right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator /(Word left, Word right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator &(Word left, Word right) => new(left.Value & right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator |(Word left, Word right) => new(left.Value | right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator ^(Word left, Word right) => new(left.Value ^ right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator <<(Word value, Word count) => new(value.Value << (int)count.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word operator >>(Word value, Word count) => new(value.Value >> (int)count.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word DivideUnsigned(Word left, Word right) => new((long)((ulong)left.Value / (ulong)right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Word Equal(Word left, Word right) => new(left.Value == right.Value ? 1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static Word Less(Word left, Word right) => new(left.Value < right.Value ? 1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static Word Select(Word condition, Word ifTrue, Word ifFalse) => new(condition.Value != 0 ? ifTrue.Value : ifFalse.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word Signed(Word value, int bits) => new(value.Value << (64 - bits) >> (64 - bits));

    [MethodImpl(AggressiveInlining)]
    public static Word CountOnes(Word value) => new(BitOperations.PopCount((ulong)value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Word Log2(Word value) => new(BitOperations.Log2((ulong)value.Value));
}
