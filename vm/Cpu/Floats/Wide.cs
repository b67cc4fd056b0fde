using System.Numerics;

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

    public static Wide operator +(Wide left, Wide right)
    {
        if (CompareMagnitudes(left, right) < 0)
        {
            (left, right) = (right, left);
        }

        if (right.IsZero)
        {
            return left;
        }

        // One spare bit at the top takes the carry.
        UInt128 large = ShiftRight(left.Significand, 1), small = ShiftRight(right.Significand, left.Exponent - right.Exponent + 1);
        return Normalized(left.IsNegative, left.Exponent + 1, left.IsNegative == right.IsNegative ? large + small : large - small);
    }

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
    public static UInt128 ShiftRight(UInt128 bits, int count)
    {
        UInt128 kept = count < 128 ? bits >> count : 0;
        return kept | (kept << count != bits ? 1u : 0);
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

    private static Wide Normalized(bool negative, int exponent, UInt128 significand)
    {
        int zeros = (int)UInt128.LeadingZeroCount(significand);
        significand <<= zeros;
        return new Wide(negative, exponent - zeros, (ulong)(significand >> 64), (ulong)significand);
    }
}
