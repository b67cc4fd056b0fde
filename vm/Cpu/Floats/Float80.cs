using System.Buffers.Binary;

namespace MiniKernel.Vm.Cpu.Floats;

/// <summary>An extended-precision number: a sign, 15 bits of exponent, and 64 of significand whose leading 1 is stored.</summary>
internal readonly record struct Float80(ulong Significand, ushort SignAndExponent)
{
    public const int Size = 10;
    public const int Bias = 16383;
    public const int SpecialExponent = 0x7FFF;
    public const ulong IntegerBit = 1UL << 63, QuietBit = 1UL << 62;

    public Float80(bool negative, int exponent, ulong significand)
        : this(significand, (ushort)(exponent | (negative ? 0x8000 : 0)))
    {
    }

    public bool IsNegative => SignAndExponent >= 0x8000;

    public int Exponent => SignAndExponent & SpecialExponent;

    public bool IsZero => Exponent == 0 && Significand == 0;

    public bool IsNormal => (uint)(Exponent - 1) < SpecialExponent - 1 && Significand >= IntegerBit;

    public double ToDouble() => Math.ScaleB(IsNegative ? -(double)Significand : Significand, Exponent - Bias - 63);

    public void Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, Significand);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes[8..], SignAndExponent);
    }
}
