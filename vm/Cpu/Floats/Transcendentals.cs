namespace MiniKernel.Vm.Cpu.Floats;

/// <summary>The x87's exponential, logarithms and arctangent, summed as series to well beyond 64 bits and then rounded once.</summary>
internal static class Transcendentals
{
    private const int AccurateBits = 84;

    public static Wide Pi => new(false, 1, 0xC90FDAA22168C234, 0xC4C6628B80DC1CD1);

    public static Wide Ln2 => new(false, -1, 0xB17217F7D1CF79AB, 0xC9E3B39803F2F6AF);

    public static Wide Log2OfE => new(false, 0, 0xB8AA3B295C17F0BB, 0xBE87FED0691D3E89);

    public static Wide Log2Of10 => new(false, 1, 0xD49A784BCD1B8AFE, 0x492BF6FF4DAFDB4D);

    public static Wide Log10Of2 => new(false, -2, 0x9A209A84FBCFF798, 0x8F8959AC0B7C9178);

    private static Wide OneLessRootHalf => new(false, -2, 0x95F619980C4336F7, 0);

    private static Wide RootTwoLessOne => new(false, -2, 0xD413CCCFE7799211, 0);

    /// <summary>2^x - 1, for x from -1 to 1.</summary>
    public static Float80 Exp2MinusOne(this Rounding rounding, Float80 x)
    {
        int pastOne = Wide.CompareMagnitudes(x.Value, 1);
        if (!x.IsNumber || pastOne >= 0)
        {
            return !x.IsNumber ? rounding.Propagate(x, x)
                : pastOne > 0 ? rounding.Invalid()
                : Float80.Exactly(x.Value.Scaled(x.IsNegative ? -1 : 0));
        }

        Wide power = x.Value * Ln2, term = power, sum = power;
        for (int n = 2; Matters(term, sum); n++)
        {
            term = term * power / n;
            sum += term;
        }

        return rounding.Round(sum);
    }

    /// <summary>y times the binary logarithm of x.</summary>
    public static Float80 TimesLog2(this Rounding rounding, Float80 x, Float80 y) =>
        !x.IsNumber || !y.IsNumber ? rounding.Propagate(x, y)
        : x.IsZero ? (y.IsZero ? rounding.Invalid() : y.IsInfinite ? -y : rounding.DivisionByZero(!y.IsNegative))
        : x.IsNegative ? rounding.Invalid()
        : x.IsInfinite ? rounding.Multiply(x, y)
        : rounding.Times(y, Log2(x.Value));

    /// <summary>y times the binary logarithm of 1 + x, where that lies between the roots of a half and of 2.</summary>
    public static Float80 TimesLog2OfOnePlus(this Rounding rounding, Float80 x, Float80 y) =>
        !x.IsNumber || !y.IsNumber ? rounding.Propagate(x, y)
        : Wide.CompareMagnitudes(x.Value, x.IsNegative ? OneLessRootHalf : RootTwoLessOne) > 0 ? rounding.Invalid()
        : rounding.Times(y, Log2OfRatio(x.Value / (x.Value + 2)));

    /// <summary>The angle of the point (x, y).</summary>
    public static Float80 Angle(this Rounding rounding, Float80 x, Float80 y)
    {
        if (!x.IsNumber || !y.IsNumber)
        {
            return rounding.Propagate(x, y);
        }

        // Beside an infinite side, a finite one counts for nothing.
        (Wide across, Wide up) = x.IsInfinite || y.IsInfinite
            ? ((Wide)(x.IsInfinite ? 1 : 0), (Wide)(y.IsInfinite ? 1 : 0))
            : (x.Value.Magnitude, y.Value.Magnitude);
        Wide angle = up.IsZero ? 0
            : Wide.CompareMagnitudes(up, across) <= 0 ? Arctangent(up / across)
            : Pi.Scaled(-1) - Arctangent(across / up);
        return rounding.Round((x.IsNegative ? Pi - angle : angle) with { IsNegative = y.IsNegative });
    }

    private static Float80 Times(this Rounding rounding, Float80 y, Wide logarithm) =>
        y.IsFinite ? rounding.Round(y.Value * logarithm)
        : logarithm.IsZero ? rounding.Invalid()
        : Float80.Infinity(y.IsNegative != logarithm.IsNegative);

    private static Wide Log2(Wide x)
    {
        // The series is quickest near 1, so the significand is brought between 0.75 and 1.5.
        int power = x.Exponent + ((x.High & Float80.QuietBit) != 0 ? 1 : 0);
        Wide near = x.Scaled(-power);
        return power + Log2OfRatio((near - 1) / (near + 1));
    }

    /// <summary>The binary logarithm of (1 + s) / (1 - s).</summary>
    private static Wide Log2OfRatio(Wide s) => OddSeries(s, s * s).Scaled(1) * Log2OfE;

    /// <summary>For t from 0 to 1. The larger ones are measured from 45 degrees, to keep the series short.</summary>
    private static Wide Arctangent(Wide t)
    {
        if (t.IsZero || t.Exponent < -1)
        {
            return OddSeries(t, -(t * t));
        }

        Wide rest = (t - 1) / (t + 1);
        return Pi.Scaled(-2) + OddSeries(rest, -(rest * rest));
    }

    /// <summary>first * (1 + ratio / 3 + ratio^2 / 5 + ...).</summary>
    private static Wide OddSeries(Wide first, Wide ratio)
    {
        Wide power = first, sum = first;
        for (int n = 3; Matters(power, sum); n += 2)
        {
            power *= ratio;
            sum += power / n;
        }

        return sum;
    }

    private static bool Matters(Wide term, Wide sum) => !term.IsZero && term.Exponent > sum.Exponent - AccurateBits;
}
