using System.Numerics;
using MiniKernel.Analysis;

namespace MiniKernel.Tui.Reports.Analysis;

/// <summary>How the analysis writes its numbers and sums.</summary>
internal static class AnalysisNotation
{
    public const int MostTerms = 12;

    private const int MostDigits = 60;

    public static string Label(Member member) =>
        member.Spec.Name == $"P{member.Pid}" ? member.Spec.Name : $"P{member.Pid} {member.Spec.Name}";

    /// <summary>Four decimals, or as many more as it takes not to look equal to the whole number that it is compared with.</summary>
    public static string Decimal(Ratio value, int threshold = 1)
    {
        if (value.Numerator == threshold * value.Denominator)
        {
            return $"{threshold}";
        }

        for (int decimals = 4; decimals <= MostDigits; decimals++)
        {
            var unit = BigInteger.Pow(10, decimals);
            BigInteger rounded = ((2 * value.Numerator * unit / value.Denominator) + 1) / 2;
            if (rounded != threshold * unit)
            {
                (BigInteger whole, BigInteger fraction) = BigInteger.DivRem(rounded, unit);
                return whole > long.MaxValue ? Whole(whole) : $"{whole}.{fraction.ToString($"D{decimals}")}";
            }
        }

        return $"just {(value.Numerator > threshold * value.Denominator ? "over" : "under")} {threshold}";
    }

    public static string Whole(BigInteger value) =>
        value.IsZero || BigInteger.Log10(value) < MostDigits ? $"{value}" : $"about 10^{BigInteger.Log10(value):0}";

    /// <summary>Joins terms, leaving out the middle of a long run of them.</summary>
    public static string Series(IEnumerable<string> terms, string separator)
    {
        string[] all = [.. terms];
        return string.Join(separator, all.Length <= MostTerms ? all : [.. all[..(MostTerms - 2)], "...", all[^1]]);
    }

    public static IEnumerable<string> Section(string title, IEnumerable<string> lines) =>
        lines.ToList() is { Count: > 0 } body ? [title, .. body] : [];
}
