using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Cpu.Floats;

/// <summary>An extended-precision number: a sign, 15 bits of exponent, and 64 of significand whose leading 1 is stored.</summary>
internal readonly record struct Float80(ulong Significand, int SignAndExponent)
{
    public const int Size = 10;
    public const int Bias = 16383;
    public const int SpecialExponent = 0x7FFF;
    public const ulong IntegerBit = 1UL << 63, QuietBit = 1UL << 62;

    [MethodImpl(AggressiveInlining)]
    public Float80(bool negative, int exponent, ulong significand)
        : this(significand, exponent | (negative ? 0x8000 : 0))
    {
    }

    public static Float80 One => new(false, Bias, IntegerBit);

    /// <summary>The NaN that an invalid operation gives.</summary>
    public static Float80 Indefinite => new(true, SpecialExponent, IntegerBit | QuietBit);

    public bool IsNegative => SignAndExponent >= 0x8000;

    public int Exponent => SignAndExponent & SpecialExponent;

    public bool IsZero => Exponent == 0 && Significand == 0;

    public bool IsNormal => (uint)(Exponent - 1) < SpecialExponent - 1 && Significand >= IntegerBit;

    public bool IsFinite
    {
        [MethodImpl(AggressiveInlining)]
        get => Significand >= IntegerBit ? Exponent != SpecialExponent : Exponent == 0;
    }

    public bool IsInfinite => Exponent == SpecialExponent && Significand == IntegerBit;

    public bool IsNaN => Exponent == SpecialExponent && Significand > IntegerBit;

    public bool IsSignalling => IsNaN && (Significand & QuietBit) == 0;

    /// <summary>Without its leading 1, a number is one that only the 8087 and 80287 accepted.</summary>
    public bool IsMalformed => Exponent != 0 && Significand < IntegerBit;

    public bool IsNumber => IsFinite || IsInfinite;

    public Float80 Magnitude => WithSign(false);

    /// <summary>The value of a finite number.</summary>
    public Wide Value
    {
        [MethodImpl(AggressiveInlining)]
        get => Wide.Of(IsNegative, Significand, Math.Max(Exponent, 1) - Bias - 63);
    }

    public static Float80 operator -(Float80 number) => number.WithSign(!number.IsNegative);

    public static Float80 Zero(bool negative) => new(negative, 0, 0);

    public static Float80 Infinity(bool negative) => new(negative, SpecialExponent, IntegerBit);

    /// <summary>A value that needs no rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Float80 Exactly(Wide value)
    {
        int exponent = value.Exponent + Bias;
        return value.IsZero ? Zero(value.IsNegative)
            : exponent > 0 ? new(value.IsNegative, exponent, value.High)
            : new(value.IsNegative, 0, value.High >> (1 - exponent));
    }

    public static Float80 Read(ReadOnlySpan<byte> bytes) =>
        new(BinaryPrimitives.ReadUInt64LittleEndian(bytes), BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]));

    public void Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, Significand);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes[8..], (ushort)SignAndExponent);
    }

    public Float80 WithSign(bool negative) => new(negative, Exponent, Significand);

    public Float80 Quieted() => this with { Significand = Significand | QuietBit };
}
