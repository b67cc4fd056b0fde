namespace MiniKernel.Vm.Instructions.Common;

/// <summary>
/// A signed 64-bit number: wide enough for a carry or a product. To the interpreter it is the number itself, and to the compiler
/// the expression that will compute it. A truth value is 0 or 1.
/// </summary>
internal interface IValue<T> where T : IValue<T>
{
    static abstract implicit operator T(long constant);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T value, T count);

    static abstract T operator >>(T value, T count);

    static abstract T DivideUnsigned(T left, T right);

    static abstract T Equal(T left, T right);

    static abstract T Less(T left, T right);

    static abstract T Select(T condition, T ifTrue, T ifFalse);

    /// <summary>The low 8, 16 or 32 bits, as a signed number.</summary>
    static abstract T Signed(T value, int bits);

    static abstract T CountOnes(T value);

    /// <summary>The number of the highest set bit.</summary>
    static abstract T Log2(T value);
}
