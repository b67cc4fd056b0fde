using MiniKernel.Programs.Assembler.Expressions;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>A multi-line macro. The last parameter of a greedy one takes the rest of the line, commas and all.</summary>
internal sealed record Macro(string Name, bool AnyCase, long Least, long Most, bool Greedy, List<string> Defaults, Block Body)
{
    /// <summary>How many arguments it takes, in words.</summary>
    public string Arity => Greedy || Most == long.MaxValue ? $"at least {Least}" : Least == Most ? $"{Least}" : $"{Least} to {Most}";

    /// <summary>Reads what follows <c>%macro</c>, such as <c>show 1-2 10</c>.</summary>
    public static Macro Parse(TokenReader reader, bool anyCase, Block body)
    {
        string name = reader.Expect(TokenKind.Word, "the macro's name").Text;
        long least = ReadCount(reader);
        long most = !reader.Take("-") ? least : reader.Take("*") ? long.MaxValue : ReadCount(reader);
        bool greedy = reader.Take("+");
        reader.Take(".nolist");
        return new Macro(name, anyCase, least, most, greedy, Split(reader.TakeRest(), long.MaxValue), body);
    }

    public bool Answers(string name) => AnyCase || Name == name;

    /// <summary>The text of each argument, or null if there are too few or too many.</summary>
    public List<string>? Bind(List<Token> tokens)
    {
        List<string> arguments = Split(tokens, Greedy ? Most : long.MaxValue);
        if (arguments.Count == Most + 1 && arguments is [.., ""])
        {
            arguments.RemoveAt(arguments.Count - 1);
        }

        return arguments.Count < Least || arguments.Count > Most ? null : [.. arguments, .. Defaults.Skip(arguments.Count - (int)Least)];
    }

    private static long ReadCount(TokenReader reader)
    {
        Token count = reader.Expect(TokenKind.Number, "the number of parameters, which may be 0");
        return Literals.Integer(count with { Text = count.Text.Replace(".nolist", "") });
    }

    /// <summary>Cuts at commas, except those inside { }.</summary>
    private static List<string> Split(List<Token> tokens, long most)
    {
        List<List<Token>> arguments = tokens.Count == 0 ? [] : [[]];
        int open = 0;
        foreach (Token token in tokens)
        {
            open += token.Text == "{" ? 1 : token.Text == "}" ? -1 : 0;
            if (token.Text == "," && open == 0 && arguments.Count < most)
            {
                arguments.Add([]);
            }
            else
            {
                arguments[^1].Add(token);
            }
        }

        return arguments.ConvertAll(argument => Token.Join(argument is [{ Text: "{" }, .. var inner, { Text: "}" }] ? inner : argument));
    }
}
