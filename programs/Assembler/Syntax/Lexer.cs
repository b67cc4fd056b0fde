namespace MiniKernel.Programs.Assembler.Syntax;

/// <summary>Cuts a line into tokens. It refuses nothing: what makes no sense is punctuation, which no statement expects.</summary>
internal static class Lexer
{
    public const string CurlyQuotes = "‘’“”";

    private static readonly string[] LongOperators =
        ["<<<", ">>>", "<=>", "<<", ">>", "<=", ">=", "<>", "==", "!=", "&&", "||", "^^", "//", "%%", "%+", "$$"];

    public static List<Token> Split(string text, int start = 0)
    {
        var tokens = new List<Token>();
        bool followsSpace = false;
        while (start < text.Length && text[start] != ';')
        {
            if (char.IsWhiteSpace(text[start]))
            {
                followsSpace = true;
                start++;
                continue;
            }

            int end = Scan(text, start, out TokenKind kind);
            tokens.Add(new Token(kind, text[start..end], start + 1, followsSpace));
            followsSpace = false;
            start = end;
        }

        return tokens;
    }

    public static bool IsQuote(char c) => c is '\'' or '"' or '`';

    /// <summary>The index after the closing quote, or -1 if there is none. Only backquotes know escapes.</summary>
    public static int EndOfString(string text, int start)
    {
        for (int i = start + 1; i < text.Length; i += text[start] == '`' && text[i] == '\\' ? 2 : 1)
        {
            if (text[i] == text[start])
            {
                return i + 1;
            }
        }

        return -1;
    }

    public static int EndOfWord(string text, int start)
    {
        while (start < text.Length && (StartsWord(text[start]) || char.IsAsciiDigit(text[start]) || text[start] is '$' or '#' or '~'))
        {
            start++;
        }

        return start;
    }

    private static bool StartsWord(char c) =>
        char.IsAsciiLetter(c) || c is '_' or '.' or '?' or '@' || (c > 0x7F && !char.IsWhiteSpace(c) && !CurlyQuotes.Contains(c));

    private static int Scan(string text, int start, out TokenKind kind)
    {
        char first = text[start];
        char second = start + 1 < text.Length ? text[start + 1] : ' ';
        if (IsQuote(first))
        {
            int end = EndOfString(text, start);
            kind = end > 0 ? TokenKind.String : TokenKind.Punctuation;
            return end > 0 ? end : text.Length;
        }

        if (char.IsAsciiDigit(first) || (first == '$' && char.IsAsciiDigit(second)))
        {
            kind = TokenKind.Number;
            return EndOfNumber(text, start);
        }

        // $eax is a label that happens to be spelt like a register; a lone ? is an operator.
        if (StartsWord(first) || (first == '$' && StartsWord(second)))
        {
            int end = EndOfWord(text, start + 1);
            kind = first == '?' && end == start + 1 ? TokenKind.Punctuation : TokenKind.Word;
            return end;
        }

        kind = TokenKind.Punctuation;
        return start + OperatorLength(text.AsSpan(start));
    }

    private static int OperatorLength(ReadOnlySpan<char> text)
    {
        foreach (string candidate in LongOperators)
        {
            if (text[0] == candidate[0] && text.StartsWith(candidate))
            {
                return candidate.Length;
            }
        }

        return 1;
    }

    /// <summary>The sign in 1.5e-3 belongs to the number; the one in 0x1e-3 does not.</summary>
    private static int EndOfNumber(string text, int start)
    {
        int end = EndOfWord(text, start + 1);
        bool signedExponent = end + 1 < text.Length && text[end] is '+' or '-' && text[end - 1] is 'e' or 'E'
            && text[start..(end - 1)].All(c => char.IsAsciiDigit(c) || c is '.' or '_');
        return signedExponent ? EndOfWord(text, end + 1) : end;
    }
}
