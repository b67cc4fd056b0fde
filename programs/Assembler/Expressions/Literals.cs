using System.Text;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Expressions;

/// <summary>Reads integers and strings as NASM spells them.</summary>
internal static class Literals
{
    public static long Integer(Token token)
    {
        // 0bh is eleven and 0x1b is 27: where both ends could name the radix, the larger wins.
        string text = token.Text;
        int prefix = text[0] == '$' ? 16 : text.Length > 2 && text[0] == '0' ? Radix(text[1]) : 0;
        int suffix = Radix(text[^1]);
        string digits = prefix > suffix ? text[(text[0] == '$' ? 1 : 2)..] : suffix > prefix ? text[..^1] : text;
        int radix = prefix == suffix ? 10 : Math.Max(prefix, suffix);

        long value = 0;
        foreach (char c in digits.Replace("_", ""))
        {
            value = Digit(c) < radix
                ? unchecked((value * radix) + Digit(c))
                : throw new AssemblyException(token, $"{token.Quoted} is not a number; write 26, 0x1A, 1Ah or 11010b");
        }

        return value;
    }

    public static byte[] Bytes(Token token, Encoding encoding)
    {
        string text = token.Text[1..^1];
        if (token.Text[0] != '`')
        {
            return encoding.GetBytes(text);
        }

        var bytes = new List<byte>();
        int position = 0;
        for (int escape; (escape = text.IndexOf('\\', position)) >= 0;)
        {
            bytes.AddRange(encoding.GetBytes(text[position..escape]));
            position = escape + 1;
            bytes.AddRange(Escape(text, ref position));
        }

        return [.. bytes, .. encoding.GetBytes(text[position..])];
    }

    /// <summary>A string used as a number: its first character is the lowest byte.</summary>
    public static long Packed(byte[] characters)
    {
        long value = 0;
        for (int i = Math.Min(characters.Length, sizeof(long)) - 1; i >= 0; i--)
        {
            value = (value << 8) | characters[i];
        }

        return value;
    }

    private static byte[] Escape(string text, ref int position)
    {
        if (Digit(text[position]) < 8)
        {
            return [(byte)Digits(text, ref position, radix: 8, most: 3)];
        }

        char letter = text[position++];
        bool hexFollows = position < text.Length && Digit(text[position]) < 16;
        if (hexFollows && letter is 'u' or 'U')
        {
            int scalar = Digits(text, ref position, radix: 16, most: letter == 'u' ? 4 : 8);
            return Encoding.UTF8.GetBytes((Rune.IsValid(scalar) ? new Rune(scalar) : Rune.ReplacementChar).ToString());
        }

        int control = "abtnvfre".IndexOf(letter);
        return hexFollows && letter is 'x' or 'X'
            ? [(byte)Digits(text, ref position, radix: 16, most: 2)]
            : Encoding.UTF8.GetBytes([control < 0 ? letter : "\a\b\t\n\v\f\r\e"[control]]);
    }

    private static int Digits(string text, ref int position, int radix, int most)
    {
        int value = 0;
        for (; most > 0 && position < text.Length && Digit(text[position]) < radix; most--)
        {
            value = (value * radix) + Digit(text[position++]);
        }

        return value;
    }

    private static int Digit(char c) => char.IsAsciiDigit(c) ? c - '0' : char.IsAsciiLetter(c) ? (c | 0x20) - 'a' + 10 : int.MaxValue;

    private static int Radix(char letter) => char.ToLowerInvariant(letter) switch
    {
        'b' or 'y' => 2,
        'o' or 'q' => 8,
        'd' or 't' => 10,
        'h' or 'x' => 16,
        _ => 0,
    };
}
