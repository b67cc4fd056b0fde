using System.Text;
using System.Text.RegularExpressions;

namespace MiniKernel.Tui.Checking;

/// <summary>A line of someone's trace that tells who runs.</summary>
/// <param name="Number">Counted from 1, in the whole file.</param>
/// <param name="Text">As it was written.</param>
/// <param name="Key">Equal for two lines that say the same.</param>
internal sealed record TraceLine(int Number, string Text, string Key)
{
    /// <summary>The time that it names, in ms.</summary>
    public double? Time => double.TryParse(Key.Split(' ')[1], out double time) ? time : null;
}

/// <summary>Reads a trace that any program printed. Only lines that start with "Time" and a number count; the rest are banners.</summary>
internal static partial class TraceFile
{
    /// <param name="text">Decoded, with bare line feeds.</param>
    public static IEnumerable<TraceLine> Read(string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (KeyOf(line) is ['t', 'i', 'm', 'e', ' ', (>= '0' and <= '9') or '-', ..] key)
            {
                yield return new TraceLine(number, line.Trim(), key);
            }
        }
    }

    /// <summary>The line's letters in lower case, its numbers and its "!!". Spacing, colours and other marks are dropped.</summary>
    public static string KeyOf(string line)
    {
        var key = new StringBuilder();
        line = line.Contains('\e') ? Colour().Replace(line, "") : line;
        foreach (ValueMatch token in Token().EnumerateMatches(line))
        {
            ReadOnlySpan<char> text = line.AsSpan(token.Index, token.Length);
            if (char.IsAsciiDigit(text[^1]))
            {
                key.Append(' ').Append(Number(text.ToString())).Append(' ');
            }
            else if (text is not "!" || key is not [.., '!'])
            {
                key.Append(text);
            }
        }

        return key.ToString().ToLowerInvariant();
    }

    /// <summary>007, 7.0 and 7,00 are all 7.</summary>
    private static string Number(string digits)
    {
        string[] parts = digits.Split('.', ',');
        return $"{parts[0].TrimStart('0').PadLeft(1, '0')}.{parts.ElementAtOrDefault(1)?.TrimEnd('0')}".TrimEnd('.');
    }

    [GeneratedRegex(@"(?<![-\p{L}])-[0-9]+|[0-9]+([.,][0-9]+)?|\p{L}+|!")]
    private static partial Regex Token();

    [GeneratedRegex(@"\e\[[0-9;]*[A-Za-z]")]
    private static partial Regex Colour();
}
