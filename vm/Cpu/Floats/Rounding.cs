using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MiniKernel.Vm.Cpu.Floats;

/// <summary>As in the low bits of the x87's status word.</summary>
[Flags]
internal enum FloatExceptions
{
    None = 0,
    Invalid = 1,
    DivideByZero = 4,
    Overflow = 8,
    Underflow = 16,
    Inexact = 32,
}

/// <summary>As in the x87's control word.</summary>
internal enum RoundingMode
{
    Nearest,
    Down,
    Up,
    TowardZero,
}

/// <summary>How results are rounded, and the exceptions that have been met on the way.</summary>
internal sealed class Rounding
{
    public RoundingMode Mode { get; set; }

    /// <summary>How many bits the four basic operations and the square root keep: 24, 53 or 64.</summary>
    public int Precision { get; set; } = 64;

    public FloatExceptions Raised { get; set; }

    public Float80 Invalid()
    {
        Raised |= FloatExceptions.Invalid;
        return Float80.Indefinite;
    }

    public Float80 DivisionByZero(bool negative)
    {
        Raised |= FloatExceptions.DivideByZero;
        return Float80.Infinity(negative);
    }

    /// <summary>The result of an operation on something that is not a number. Of two NaNs, the larger significand wins.</summary>
    public Float80 Propagate(Float80 left, Float80 right)
    {
        if (left.IsMalformed || right.IsMalformed)
        {
            return Invalid();
        }

        Raised |= left.IsSignalling || right.IsSignalling ? FloatExceptions.Invalid : 0;
        bool leftWins = left.Significand == right.Significand ? !left.IsNegative : left.Significand > right.Significand;
        return (!right.IsNaN || (left.IsNaN && leftWins) ? left : right).Quieted();
    }

    /// <summary>Rounds to a format with so many bits of significand and such a greatest exponent.</summary>
    [MethodImpl(AggressiveInlining)]
    public Float80 Round(Wide value, int precision = 64, int maxExponent = Float80.Bias)
    {
        if (value.Exponent <= -maxExponent || value.Exponent >= maxExponent)
        {
            return RoundAtEndOfRange(value.IsNegative, value.Exponent, value.High, value.Low, precision, maxExponent);
        }

        Wide rounded = Keep(value, precision, out bool inexact);
        Raised |= inexact ? FloatExceptions.Inexact : 0;
        return Float80.Exactly(rounded);
    }

    public Wide RoundToInteger(Wide value)
    {
        Wide rounded = Keep(value, Math.Min(value.Exponent + 1, 64), out bool inexact);
        Raised |= inexact ? FloatExceptions.Inexact : 0;
        return rounded;
    }

    /// <summary>Rounds to an integer between two bounds. If it does not fit, that is invalid and the result is null.</summary>
    public long? ToInteger(Float80 number, long least, long most)
    {
        FloatExceptions before = Raised;
        Wide rounded = RoundToInteger(number.Value);
        if (number.IsFinite && Wide.CompareMagnitudes(rounded, rounded.IsNegative ? least : most) <= 0)
        {
            long magnitude = (long)(rounded.High >> (63 - rounded.Exponent));
            return rounded.IsNegative ? -magnitude : magnitude;
        }

        Raised = before | FloatExceptions.Invalid;
        return null;
    }

    /// <summary>It takes the parts of a <see cref="Wide"/> so that the usual path can keep them in registers.</summary>
    private Float80 RoundAtEndOfRange(bool negative, int exponent, ulong high, ulong low, int precision, int maxExponent)
    {
        var value = new Wide(negative, exponent, high, low);
        int minExponent = 1 - maxExponent;
        Wide rounded = Keep(value, precision, out bool inexact);
        if (value.Exponent < minExponent)
        {
            // A denormal number has fewer bits. The x87 judges whether a result is tiny after rounding it.
            bool tiny = rounded.Exponent < minExponent;
            rounded = Keep(value, precision - (minExponent - value.Exponent), out inexact);
            Raised |= tiny && inexact ? FloatExceptions.Underflow : 0;
        }
        else if (rounded.Exponent > maxExponent && !value.IsZero)
        {
            Raised |= FloatExceptions.Overflow | FloatExceptions.Inexact;
            return Mode == RoundingMode.Nearest || RoundsAway(value.IsNegative)
                ? Float80.Infinity(value.IsNegative)
                : new Float80(value.IsNegative, maxExponent + Float80.Bias, ulong.MaxValue << (64 - precision));
        }

        Raised |= inexact ? FloatExceptions.Inexact : 0;
        return Float80.Exactly(rounded);
    }

    private bool RoundsAway(bool negative) => Mode == (negative ? RoundingMode.Down : RoundingMode.Up);

    /// <summary>Keeps at most 64 leading bits. With none or fewer, the value is rounded to zero or to one unit above it.</summary>
    [MethodImpl(AggressiveInlining)]
    private Wide Keep(Wide value, int bits, out bool inexact)
    {
        const ulong half = 1UL << 63;
        (ulong whole, ulong fraction) = (value.High, value.Low);
        if (bits < 64)
        {
            UInt128 shifted = Wide.ShiftRight(new UInt128(whole, fraction), 64 - bits);
            (whole, fraction) = ((ulong)(shifted >> 64), (ulong)shifted);
        }

        inexact = fraction != 0;
        bool up = Mode == RoundingMode.Nearest ? (fraction | (whole & 1)) > half : inexact && RoundsAway(value.IsNegative);
        return up && whole == ulong.MaxValue
            ? Wide.Of(value.IsNegative, 1, value.Exponent + 1)
            : Wide.Of(value.IsNegative, whole + (up ? 1u : 0), value.Exponent + 1 - bits);
    }
}
