using System.Text;

namespace MiniKernel.Programs.Text;

/// <summary>Makes text from a user or a guest safe to show: nothing in it can steer a terminal or break XML.</summary>
public static class PlainText
{
    /// <summary>Replaces each control character by a visible one, so that the text stays on one line.</summary>
    public static string Line(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            safe.Append(Visible(rune));
        }

        return safe.ToString();
    }

    /// <summary>Like <see cref="Line"/>, but line feeds stay.</summary>
    public static string Lines(string text) => string.Join('\n', text.Split('\n').Select(Line));

    private static Rune Visible(Rune rune) => rune.Value switch
    {
        < 0x20 => new Rune(0x2400 + rune.Value), // Unicode's pictures of the control characters, such as ␛
        0x7F => new Rune('␡'),
        >= 0x80 and <= 0x9F => Rune.ReplacementChar,
        (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) => Rune.ReplacementChar, // line breaks and changes of direction
        0xFFFE or 0xFFFF => Rune.ReplacementChar,
        _ => rune,
    };
}
