using System.Globalization;
using System.Text.RegularExpressions;
using MiniKernel.Boot;
using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Workloads.TaskSets;

/// <summary>Reads numbers as one file writes them. Where 1,500 could be either of two numbers, it asks rather than guesses.</summary>
internal sealed partial class Numerals(char decimalMark, ProblemList problems)
{
    private const decimal Largest = 1e18m;

    /// <summary>A double holds about 16 digits, so 0.30000000000000004 is a program's way of writing 0.3.</summary>
    private const int TrustedDigits = 15;

    /// <summary>The decimal mark that some cell shows beyond doubt, as 0,5 does.</summary>
    public static char? DecimalMarkIn(IEnumerable<string> cells) => cells
        .Select(cell => Number().Match(cell).Groups["digits"].Value)
        .Where(digits => digits.Count(letter => letter is '.' or ',') == 1 && !Grouped().IsMatch(digits))
        .Select(digits => (char?)digits.First(letter => letter is '.' or ','))
        .FirstOrDefault();

    /// <summary>How many ms a unit is, or null if it is not a unit of time.</summary>
    public static decimal? Milliseconds(string unit) => unit.ToLowerInvariant().Replace("in ", "").TrimEnd('.') switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1000,
        "ms" or "msec" or "millisecond" or "milliseconds" or "tick" or "ticks" => 1,
        "us" or "µs" or "μs" or "usec" or "microsecond" or "microseconds" => 0.001m,
        "ns" or "nsec" or "nanosecond" or "nanoseconds" => 0.000001m,
        _ => null,
    };

    public static bool IsNumber(string text) =>
        Number().Match(text) is { Success: true } match
        && (match.Groups["unit"].Value is "" || Milliseconds(match.Groups["unit"].Value) is not null);

    /// <summary>Reads a time into ms. A unit in the cell wins over the column's.</summary>
    public Figure? Time(string what, Cell cell, decimal columnUnit = 1)
    {
        if (Plain(what, cell) is not { } number)
        {
            return null;
        }

        decimal time = number.Value * (Milliseconds(Number().Match(cell.Text).Groups["unit"].Value) ?? columnUnit);
        return time < 0 ? Refuse(what, cell, "cannot be negative")
            : time > Limits.Time ? Refuse(what, cell, $"is past the limit of {Limits.Time:N0} ms; use a larger unit")
            : number with { Value = time };
    }

    public Figure? Plain(string what, Cell cell)
    {
        if (!IsNumber(cell.Text))
        {
            return Refuse(what, cell, "is not a number; write one such as 10 or 2.5");
        }

        Match match = Number().Match(cell.Text);
        if (WithDecimalPoint(match.Groups["digits"].Value) is not { } digits)
        {
            return Refuse(what, cell, $"can be read in more than one way; "
                + $"leave out any thousands mark, and write decimals as 1{decimalMark}5");
        }

        string number = (match.Groups["sign"].Value is "" or "+" ? "" : "-") + digits + match.Groups["exponent"].Value;
        if (digits.Contains('.') && digits.Length > TrustedDigits + 1)
        {
            number = double.Parse(number).ToString($"G{TrustedDigits}");
        }

        return decimal.TryParse(number, NumberStyles.Float, null, out decimal value) && Math.Abs(value) <= Largest
            ? new Figure(value, cell.Place)
            : Refuse(what, cell, "is too large; use a smaller number");
    }

    private string? WithDecimalPoint(string digits)
    {
        int marks = digits.Count(letter => !char.IsAsciiDigit(letter));
        if (Grouped().Match(digits) is not { Success: true } grouped)
        {
            return marks == 0 || (marks == 1 && digits.AsSpan().ContainsAny(".,")) ? digits.Replace(',', '.') : null;
        }

        string mark = grouped.Groups["mark"].Value;
        if (marks == 1 && mark is ("." or ","))
        {
            return mark[0] == decimalMark ? digits.Replace(',', '.') : null;
        }

        return digits.Replace(mark, "").Replace(',', '.');
    }

    private Figure? Refuse(string what, Cell cell, string why)
    {
        problems.Add(cell.Place, $"{ProblemList.Shorten(what)} '{ProblemList.Shorten(cell.Text)}' {why}");
        return null;
    }

    [GeneratedRegex(@"^(?<sign>[-+−]?)(?<digits>[.,]?[0-9](?:[0-9.,'’\s]{0,60}[0-9])?\.?)"
        + @"(?<exponent>[eE][-+]?[0-9]{1,3})?\s?(?<unit>\p{L}{0,12})$")]
    private static partial Regex Number();

    /// <summary>Digits in threes, as in 1,500 or 12 000,5.</summary>
    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<mark>[.,'’\s])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
