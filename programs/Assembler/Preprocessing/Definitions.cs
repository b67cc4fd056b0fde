using MiniKernel.Programs.Assembler.Expressions;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>The directives that define something, and the conditions that ask about what is defined.</summary>
internal sealed class Definitions(Evaluator evaluator, Effort effort)
{
    private readonly Dictionary<string, List<Macro>> _macros = new(StringComparer.OrdinalIgnoreCase);

    public Defines Defines { get; } = new(effort);

    public ContextStack Contexts { get; } = new();

    public IEnumerable<string> MacroNames => _macros.Keys;

    /// <summary>The macros of a name, the latest first.</summary>
    public List<Macro> MacrosNamed(Token name)
    {
        List<Macro>? overloads = _macros.GetValueOrDefault(name.Text);
        effort.Spend(overloads?.Count ?? 0);
        return overloads?.FindAll(macro => macro.Answers(name.Text)) ?? [];
    }

    public void Add(Macro macro)
    {
        List<Macro> overloads = _macros.GetValueOrDefault(macro.Name) ?? (_macros[macro.Name] = []);
        effort.Spend(overloads.Count);
        overloads.Insert(0, macro);
    }

    /// <summary>The rest of a line, with its defines expanded.</summary>
    public TokenReader Expanded(TokenReader reader) => new(Defines.Expand(reader.TakeRest()));

    public long Number(TokenReader reader)
    {
        reader = Expanded(reader);
        long number = evaluator.ReadNumber(reader);
        reader.ExpectEnd();
        return number;
    }

    /// <summary>Carries out a directive, or returns false if it is none of ours.</summary>
    public bool Execute(Token directive, TokenReader reader)
    {
        switch (directive.Text)
        {
            case "%define" or "%idefine":
                Define(directive, reader, () => reader.TakeRest());
                break;
            case "%xdefine" or "%ixdefine":
                Define(directive, reader, () => Expanded(reader).TakeRest());
                break;
            case "%assign" or "%iassign":
                Define(directive, reader, () => Lexer.Split($"{Number(reader)}"));
                break;
            case "%defstr":
                Define(directive, reader, () => [Quote(System.Text.Encoding.UTF8.GetBytes(Token.Join(Expanded(reader).TakeRest())))]);
                break;
            case "%strlen":
                Define(directive, reader, () => Lexer.Split($"{ReadString(Expanded(reader)).Length}"));
                break;
            case "%strcat":
                Define(directive, reader, () => [Quote(Concatenation(Expanded(reader)))]);
                break;
            case "%substr":
                Define(directive, reader, () => [Quote(Substring(Expanded(reader)))]);
                break;
            case "%undef":
                Defines.Undefine(reader.Expect(TokenKind.Word, "a name").Text);
                break;
            case "%push":
                Contexts.Push(reader.Next.Text);
                break;
            case "%repl":
                Contexts.Rename(reader.Next.Text);
                break;
            case "%pop":
                Contexts.Pop();
                break;
            default:
                return false;
        }

        return true;
    }

    /// <summary>Whether a condition holds. <paramref name="kind"/> is "" for %if, "ndef" for %ifndef, and so on.</summary>
    public bool Test(Token directive, string kind, TokenReader reader) => kind switch
    {
        "" => Number(reader) != 0,
        "def" => Defines.IsDefined(reader.Expect(TokenKind.Word, "a name").Text),
        "macro" => MacrosNamed(reader.Expect(TokenKind.Word, "a name")).Count > 0,
        "ctx" => reader.TakeRest().Exists(Contexts.TopIs),
        "idn" => AreIdentical(Expanded(reader), StringComparer.Ordinal),
        "idni" => AreIdentical(Expanded(reader), StringComparer.OrdinalIgnoreCase),
        "num" => Expanded(reader).TakeRest().Find(token => token.Text is not ("-" or "+"))?.Kind == TokenKind.Number,
        "str" => Expanded(reader).Next.Kind == TokenKind.String,
        "id" => Expanded(reader).Next.Kind == TokenKind.Word,
        "empty" => Expanded(reader).AtEnd,
        "nnum" or ['n'] or ['n', not 'n', ..] => !Test(directive, kind[1..], reader),
        _ => throw new AssemblyException(directive, $"{directive.Quoted} is not a condition; use %if, %ifdef, %ifidn, %ifnum or %ifstr"),
    };

    private static bool AreIdentical(TokenReader reader, StringComparer comparer)
    {
        List<string> texts = reader.TakeRest().ConvertAll(token => token.Kind == TokenKind.String ? $"'{token.Text[1..^1]}'" : token.Text);
        int comma = texts.IndexOf(",");
        return comma < 0
            ? throw reader.Expected("two things and a comma between")
            : texts[..comma].SequenceEqual(texts[(comma + 1)..], comparer);
    }

    private static Token Quote(byte[] bytes) => new(TokenKind.String, $"`{string.Concat(bytes.Select(value => $"\\x{value:x2}"))}`", 1);

    private void Define(Token directive, TokenReader reader, Func<List<Token>> readBody)
    {
        Token name = reader.Expect(TokenKind.Word, "a name");
        List<string>? parameters = null;
        if (!reader.Next.FollowsSpace && reader.Take("("))
        {
            for (parameters = []; !reader.Take(")"); reader.Take(","))
            {
                parameters.Add(reader.Expect(TokenKind.Word, "a parameter's name or ')'").Text);
            }
        }

        Defines.Define(name.Text, anyCase: directive.Text[1] == 'i', parameters, readBody());
    }

    private byte[] ReadString(TokenReader reader) => evaluator.BytesOf(reader.Expect(TokenKind.String, "a quoted string"));

    private byte[] Concatenation(TokenReader reader)
    {
        var bytes = new List<byte>();
        for (; !reader.AtEnd; reader.Take(","))
        {
            bytes.AddRange(ReadString(reader));
        }

        return [.. bytes];
    }

    /// <summary>Positions count from 1; a length of -1 reaches the end, and -2 one short of it.</summary>
    private byte[] Substring(TokenReader reader)
    {
        byte[] text = ReadString(reader);
        reader.Take(",");
        int start = (int)Math.Clamp(evaluator.ReadNumber(reader) - 1, 0, text.Length);
        long length = reader.Take(",") ? evaluator.ReadNumber(reader) : 1;
        return text[start..(int)Math.Clamp(length < 0 ? text.Length + length + 1 : start + length, start, text.Length)];
    }
}
