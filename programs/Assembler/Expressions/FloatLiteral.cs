using System.Numerics;
using System.Text.RegularExpressions;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Expressions;

/// <summary>Turns a decimal fraction into the nearest IEEE number. The host has no 80-bit type, so this divides exactly.</summary>
internal static partial class FloatLiteral
{
    private const int MostDigits = 1000;

    // Ten to this power is beyond even the 80-bit format, whatever the digits.
    private const int LargestExponent = 7000;

    /// <summary>Reads a fraction with its sign, if one is next, as a number of 2, 4, 8 or 10 bytes.</summary>
    public static byte[]? Read(TokenReader reader, int size)
    {
        bool signed = reader.Next.Text is "-" or "+";
        if (!Matches(reader.Peek(signed ? 1 : 0)))
        {
            return null;
        }

        bool negative = signed && reader.Take().Text == "-";
        return Encode(reader.Take(), negative, size);
    }

    public static bool Matches(Token token) => token.Kind == TokenKind.Number
        ? token.Text.AsSpan().ContainsAny(".eE") && Decimal().IsMatch(token.Text)
        : token.Text is "__Infinity__" or "__?Infinity?__" or "__QNaN__" or "__?QNaN?__";

    private static byte[] Encode(Token token, bool negative, int size)
    {
        (int exponentBits, int precision) = size switch
        {
            2 => (5, 11),
            4 => (8, 24),
            8 => (11, 53),
            10 => (15, 64),
            _ => throw new AssemblyException(token, "a fraction needs dd (float), dq (double) or dt (80 bits)"),
        };
        int infinite = (1 << exponentBits) - 1;
        BigInteger one = BigInteger.One << (precision - 1);
        (int exponent, BigInteger significand) = token.Kind == TokenKind.Number
            ? Round(token, precision, bias: infinite / 2)
            : (infinite, token.Text.Contains("NaN") ? one | (one >> 1) : one);
        if (token.Kind == TokenKind.Number && exponent >= infinite)
        {
            (exponent, significand) = (infinite, one);
        }

        // Only the 80-bit format stores the significand's leading 1.
        int stored = size == 10 ? precision : precision - 1;
        BigInteger top = exponent | (negative ? 1 << exponentBits : 0);
        byte[] bytes = new byte[size];
        ((top << stored) | (significand & ((BigInteger.One << stored) - 1))).TryWriteBytes(bytes, out _, isUnsigned: true);
        return bytes;
    }

    private static (int BiasedExponent, BigInteger Significand) Round(Token token, int precision, int bias)
    {
        GroupCollection parts = Decimal().Match(token.Text.Replace("_", "")).Groups;
        string fraction = parts["fraction"].Value;
        if (token.Text.Length > MostDigits)
        {
            throw new AssemblyException(token, $"a number may have at most {MostDigits} digits");
        }

        var numerator = BigInteger.Parse(parts["whole"].Value + fraction);
        double written = parts["exponent"].Success ? double.Parse(parts["exponent"].Value) : 0;
        int power = (int)Math.Clamp(written, -LargestExponent, LargestExponent) - fraction.Length;
        numerator *= BigInteger.Pow(10, Math.Max(power, 0));
        var denominator = BigInteger.Pow(10, Math.Max(-power, 0));

        int exponent = (int)(numerator.GetBitLength() - denominator.GetBitLength());
        exponent -= numerator << Math.Max(-exponent, 0) < denominator << Math.Max(exponent, 0) ? 1 : 0;
        exponent = Math.Max(exponent, 1 - bias);

        int shift = precision - 1 - exponent;
        denominator <<= Math.Max(-shift, 0);
        var significand = BigInteger.DivRem(numerator << Math.Max(shift, 0), denominator, out BigInteger remainder);
        int againstHalf = (2 * remainder).CompareTo(denominator);
        significand += againstHalf > 0 || (againstHalf == 0 && !significand.IsEven) ? 1 : 0;

        int extraBits = (int)significand.GetBitLength() - precision;
        return extraBits < 0 ? (0, significand) : (exponent + extraBits + bias, significand >> extraBits);
    }

    [GeneratedRegex(@"^(?<whole>[0-9][0-9_]*)(\.(?<fraction>[0-9_]*))?([eE](?<exponent>[-+]?[0-9]+))?$")]
    private static partial Regex Decimal();
}
