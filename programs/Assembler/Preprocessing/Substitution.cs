using System.Text;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>
/// Fills in <c>%1</c>, <c>%%label</c>, <c>%$label</c> and <c>%[name]</c>. This works on text, before a line is cut into
/// tokens, so that <c>%1_length</c> and <c>j%-1</c> each become one word.
/// </summary>
internal sealed class Substitution(Defines defines, ContextStack contexts)
{
    public string Apply(string text, MacroCall? call)
    {
        if (!text.Contains('%'))
        {
            return text;
        }

        var result = new StringBuilder();
        for (int i = 0; i < text.Length && text[i] != ';' && result.Length <= AssemblerLimits.LineLength;)
        {
            int end = Lexer.IsQuote(text[i]) ? Lexer.EndOfString(text, i) : i + 1;
            end = end < 0 ? text.Length : end;
            string? replacement = text[i] == '%' && end < text.Length ? Replace(text, ref end, call) : null;
            result.Append(replacement ?? text.AsSpan(i, end - i));
            i = end;
        }

        return result.ToString();
    }

    /// <summary>What the escape after a % stands for, or null if it is none.</summary>
    private string? Replace(string text, ref int position, MacroCall? call)
    {
        int start = position;
        char kind = text[start];
        if (kind == '$')
        {
            position = Lexer.EndOfWord(text, start);
            return contexts.Label(text[start..position]);
        }

        if (kind == '[')
        {
            position = text.IndexOf(']', start) is > 0 and int close ? close + 1 : throw new AssemblyException(null, "this %[ has no ]");
            return Token.Join(defines.Expand(Lexer.Split(text[(start + 1)..(position - 1)])));
        }

        if (call is null)
        {
            return null;
        }

        if (kind == '%' && Lexer.EndOfWord(text, start + 1) > start + 1)
        {
            position++;
            return call.LabelPrefix;
        }

        int first = kind is '{' or '+' or '-' ? start + 1 : start;
        int end = first;
        while (end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        if (!int.TryParse(text.AsSpan(first, end - first), out int number) || (kind == '{' && !text.AsSpan(end).StartsWith("}")))
        {
            return null;
        }

        position = kind == '{' ? end + 1 : end;
        return kind == '-' ? Opposite(call.Argument(number).ToLowerInvariant()) : call.Argument(number);
    }

    private static string Opposite(string condition) => condition switch
    {
        "pe" => "po",
        "po" => "pe",
        ['n', .. string rest] => rest,
        _ => "n" + condition,
    };
}
