using System.Text;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>A run of a file's lines, from <paramref name="Start"/> up to <paramref name="End"/>, counted from 0.</summary>
internal sealed record Block(SourceFile File, int Start, int End)
{
    public Block(SourceFile file)
        : this(file, 0, file.Lines.Length)
    {
    }

    /// <summary>The directive that a line starts with, such as <c>%define</c>, in lower case; or null.</summary>
    public static Token? DirectiveOf(string text)
    {
        int start = text.Length - text.AsSpan().TrimStart().Length;
        return start + 1 < text.Length && text[start] == '%' && char.IsAsciiLetter(text[start + 1])
            ? new Token(TokenKind.Word, text[start..Lexer.EndOfWord(text, start + 1)].ToLowerInvariant(), start + 1)
            : null;
    }

    /// <summary>Reads a line, with those that a final backslash joins to it.</summary>
    public string ReadLine(ref int index)
    {
        string text = File.Lines[index++];
        if (!text.EndsWith('\\'))
        {
            return text;
        }

        var joined = new StringBuilder();
        for (; text.EndsWith('\\') && index < End; text = File.Lines[index++])
        {
            joined.Append(text, 0, text.Length - 1);
        }

        return joined.Append(text).ToString();
    }

    /// <summary>Reads the lines up to the directive that closes a <c>%rep</c> or a <c>%macro</c>.</summary>
    public Block ReadBody(ref int index, Token opener, Effort effort)
    {
        bool isRep = opener.Text == "%rep";
        for (int start = index, open = 1; index < End;)
        {
            int end = index;
            string text = ReadLine(ref index);
            effort.Spend(text.Length + 1);
            open += DirectiveOf(text)?.Text switch
            {
                "%rep" when isRep => 1,
                "%endrep" when isRep => -1,
                "%macro" or "%imacro" when !isRep => 1,
                "%endmacro" or "%endm" when !isRep => -1,
                _ => 0,
            };
            if (open == 0)
            {
                return new Block(File, start, end);
            }
        }

        throw AssemblyException.Fatal(opener, $"this {opener.Text} has no {(isRep ? "%endrep" : "%endmacro")}");
    }
}
