namespace MiniKernel.Vm.Cpu.Floats;

internal enum Ordering
{
    Greater,
    Less,
    Equal,
    Unordered,
}

/// <summary>IEEE 754 arithmetic on extended-precision numbers, done in integers so that every host gets the same bits.</summary>
internal static class FloatArithmetic
{
    public static Float80 Add(this Rounding rounding, Float80 left, Float80 right)
    {
        bool opposed = left.IsNegative != right.IsNegative;
        if (left.IsFinite && right.IsFinite)
        {
            Wide sum = left.Value + right.Value;
            return sum.IsZero && opposed ? Float80.Zero(rounding.Mode == RoundingMode.Down) : rounding.Round(sum, rounding.Precision);
        }

        return !left.IsNumber || !right.IsNumber ? rounding.Propagate(left, right)
            : left.IsInfinite && right.IsInfinite && opposed ? rounding.Invalid()
            : left.IsInfinite ? left : right;
    }

    public static Float80 Subtract(this Rounding rounding, Float80 left, Float80 right) => rounding.Add(left, right.IsNaN ? right : -right);

    public static Float80 Multiply(this Rounding rounding, Float80 left, Float80 right) =>
        left.IsFinite && right.IsFinite ? rounding.Round(left.Value * right.Value, rounding.Precision)
        : !left.IsNumber || !right.IsNumber ? rounding.Propagate(left, right)
        : left.IsZero || right.IsZero ? rounding.Invalid()
        : Float80.Infinity(left.IsNegative != right.IsNegative);

    public static Float80 Divide(this Rounding rounding, Float80 left, Float80 right)
    {
        bool negative = left.IsNegative != right.IsNegative;
        return left.IsFinite && right.IsFinite && !right.IsZero ? rounding.Round(left.Value / right.Value, rounding.Precision)
            : !left.IsNumber || !right.IsNumber ? rounding.Propagate(left, right)
            : left.Magnitude == right.Magnitude ? rounding.Invalid()
            : left.IsInfinite ? Float80.Infinity(negative)
            : right.IsZero ? rounding.DivisionByZero(negative)
            : Float80.Zero(negative);
    }

    public static Float80 SquareRoot(this Rounding rounding, Float80 number) =>
        !number.IsNumber ? rounding.Propagate(number, number)
        : number.IsZero ? number
        : number.IsNegative ? rounding.Invalid()
        : number.IsInfinite ? number
        : rounding.Round(number.Value.SquareRoot(), rounding.Precision);

    public static Float80 RoundToInteger(this Rounding rounding, Float80 number) =>
        number.IsFinite ? Float80.Exactly(rounding.RoundToInteger(number.Value))
        : number.IsInfinite ? number
        : rounding.Propagate(number, number);

    /// <summary>A quiet comparison takes a quiet NaN without complaint.</summary>
    public static Ordering Compare(this Rounding rounding, Float80 left, Float80 right, bool quiet)
    {
        if (!left.IsNumber || !right.IsNumber)
        {
            rounding.Propagate(left, right);
            rounding.Raised |= quiet ? 0 : FloatExceptions.Invalid;
            return Ordering.Unordered;
        }

        // Read as a finite number, infinity is greater than any other.
        bool sameSide = left.IsNegative == right.IsNegative || (left.IsZero && right.IsZero);
        int order = sameSide ? Wide.CompareMagnitudes(left.Value, right.Value) : 1;
        return order == 0 ? Ordering.Equal : order > 0 != left.IsNegative ? Ordering.Greater : Ordering.Less;
    }

    /// <summary>A number times two to the integer part of another.</summary>
    public static Float80 Scale(this Rounding rounding, Float80 number, Float80 power)
    {
        if (!number.IsNumber || !power.IsNumber)
        {
            return rounding.Propagate(number, power);
        }

        if (power.IsInfinite)
        {
            return (power.IsNegative ? number.IsInfinite : number.IsZero) ? rounding.Invalid()
                : power.IsNegative ? Float80.Zero(number.IsNegative)
                : Float80.Infinity(number.IsNegative);
        }

        // Two to the 65,536th takes any number out of range.
        Wide value = power.Value;
        int steps = value.Exponent < 0 ? 0 : value.Exponent > 15 ? 1 << 16 : (int)(value.High >> (63 - value.Exponent));
        return number.IsInfinite ? number : rounding.Round(number.Value.Scaled(value.IsNegative ? -steps : steps));
    }

    /// <summary>
    /// The exact remainder, after a quotient that is cut short or else rounded to nearest. If the exponents are 64 or more apart,
    /// the dividend is only brought closer, and the quotient is null.
    /// </summary>
    public static Float80 Remainder(this Rounding rounding, Float80 dividend, Float80 divisor, bool nearest, out ulong? quotient)
    {
        quotient = 0;
        if (!dividend.IsFinite || !divisor.IsFinite || divisor.IsZero)
        {
            return !dividend.IsNumber || !divisor.IsNumber ? rounding.Propagate(dividend, divisor)
                : dividend.IsInfinite || divisor.IsZero ? rounding.Invalid()
                : dividend;
        }

        Wide rest = dividend.Value, step = divisor.Value.Magnitude;
        int apart = rest.IsZero ? -1 : rest.Exponent - step.Exponent;
        if (apart >= 0)
        {
            int places = apart < 64 ? apart : 32 + (apart % 32);
            (UInt128 whole, UInt128 part) = UInt128.DivRem((UInt128)rest.High << places, step.High);
            rest = Wide.Of(rest.IsNegative, (ulong)part, rest.Exponent - places - 63);
            quotient = places == apart ? (ulong)whole : null;
        }

        int pastHalf = Wide.CompareMagnitudes(rest.Scaled(1), step);
        if (nearest && quotient is { } sofar && (pastHalf > 0 || (pastHalf == 0 && sofar % 2 == 1)))
        {
            rest -= step with { IsNegative = rest.IsNegative };
            quotient++;
        }

        return Float80.Exactly(rest);
    }
}
