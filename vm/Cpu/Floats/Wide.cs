using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Cpu.Floats;

/// <summary>
/// A finite number before rounding: 1.xxx in 128 bits, times two to an unbounded exponent. Whatever is lost at the bottom sets
/// the lowest bit, so the result of one operation on 64-bit significands rounds just as the exact result would.
/// </summary>
internal readonly record struct Wide(bool IsNegative, int Exponent, ulong High, ulong Low)
{
    public bool IsZero => High == 0;

    public Wide Magnitude => this with { IsNegative = false };

    private UInt128 Significand => new(High, Low);

    public static implicit operator Wide(long integer) => Of(integer < 0, (ulong)(integer < 0 ? -integer : integer), 0);

    public static Wide operator -(Wide value) => value with { IsNegative = !value.IsNegative };

    public static Wide operator -(Wide left, Wide right) => left + -right;

    [MethodImpl(AggressiveInlining)]
    public static Wide operator +(Wide left, Wide right)
    {
        if (right.IsZero || left.IsZero)
        {
            return right.IsZero ? left : right;
        }

        // One spare bit at the top takes the carry.
        int exponent = Math.Max(left.Exponent, right.Exponent) + 1;
        UInt128 a = ShiftRight(left.Significand, exponent - left.Exponent), b = ShiftRight(right.Significand, exponent - right.Exponent);
        bool adds = left.IsNegative == right.IsNegative, leftWins = adds || a >= b;
        return Normalized(leftWins ? left.IsNegative : right.IsNegative, exponent, adds ? a + b : leftWins ? a - b : b - a);
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide operator *(Wide left, Wide right)
    {
        UInt128 product = Math.BigMul(left.High, right.High);
        if ((left.Low | right.Low) != 0 && product != 0)
        {
            product = (product + (Math.BigMul(left.High, right.Low) >> 64) + (Math.BigMul(left.Low, right.High) >> 64)) | 1;
        }

        return Normalized(left.IsNegative != right.IsNegative, left.Exponent + right.Exponent + 1, product);
    }

    /// <summary>The divisor must not be zero.</summary>
    public static Wide operator /(Wide left, Wide right)
    {
        // Long division by the divisor's upper half, with two 64-bit digits.
        int halved = left.High >= right.High ? 1 : 0;
        (UInt128 high, UInt128 rest) = UInt128.DivRem(ShiftRight(left.Significand, halved), right.High);
        (UInt128 low, rest) = UInt128.DivRem(rest << 64, right.High);
        UInt128 digits = (high << 64) | low | (rest != 0 ? 1u : 0);
        Wide quotient = Normalized(left.IsNegative != right.IsNegative, left.Exponent - right.Exponent - 1 + halved, digits);

        // a / (h + l) is a / h * (1 - l / h), to within (l / h) squared.
        return right.Low == 0 ? quotient : quotient - (quotient * (Of(false, right.Low, -64) / Of(false, right.High, 0)));
    }

    /// <summary>An integer times a power of two.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Of(bool negative, ulong integer, int power)
    {
        int zeros = BitOperations.LeadingZeroCount(integer);
        return new Wide(negative, power + 63 - zeros, integer << zeros, 0);
    }

    public static int CompareMagnitudes(Wide left, Wide right) =>
        left.IsZero || right.IsZero || left.Exponent == right.Exponent
            ? left.Significand.CompareTo(right.Significand)
            : left.Exponent.CompareTo(right.Exponent);

    /// <summary>Shifts right, and sets the lowest bit if any 1 is lost.</summary>
    [MethodImpl(AggressiveInlining)]
    public static UInt128 ShiftRight(UInt128 bits, int count)
    {
        (ulong high, ulong low) = ((ulong)(bits >> 64), (ulong)bits);
        if (count >= 64)
        {
            (high, low, count) = (0, high | (low != 0 ? 1u : 0), Math.Min(count - 64, 63));
        }

        // Each is shifted twice, as a shift by 64 would do nothing.
        return new UInt128(high >> count, (high << 1 << (63 - count)) | (low >> count) | (low << 1 << (63 - count) != 0 ? 1u : 0));
    }

    public Wide Scaled(int power) => this with { Exponent = Exponent + power };

    /// <summary>The square root of a positive number with a 64-bit significand.</summary>
    public Wide SquareRoot()
    {
        UInt128 square = Significand >> (1 - (Exponent & 1));

        // A double gives 53 bits, and one step of Newton's method the rest, never too small.
        var root = (UInt128)Math.Sqrt((double)square);
        root = UInt128.Min((root + (square / root)) >> 1, ulong.MaxValue);
        while (root * root > square)
        {
            root--;
        }

        // A root is never exactly halfway between two integers.
        UInt128 rest = square - (root * root);
        return new Wide(false, Exponent >> 1, (ulong)root, rest == 0 ? 0 : rest > root ? ulong.MaxValue : 1);
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide Normalized(bool negative, int exponent, UInt128 significand)
    {
        (ulong high, ulong low) = ((ulong)(significand >> 64), (ulong)significand);
        if (high == 0)
        {
            (high, low, exponent) = (low, 0, exponent - 64);
        }

        int zeros = BitOperations.LeadingZeroCount(high);
        return new Wide(negative, exponent - zeros, (high << zeros) | (low >> 1 >> (63 - zeros)), low << zeros);
    }
}
