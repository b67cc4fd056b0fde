using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>The single-line macros of <c>%define</c> and <c>%assign</c>.</summary>
internal sealed class Defines
{
    private readonly Dictionary<string, List<Definition>> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Definition> _expanding = [];
    private readonly Effort _effort;
    private int _lineLength;

    public Defines(Effort effort)
    {
        _effort = effort;
        foreach (string[] standard in (string[][])[["OUTPUT_FORMAT", "elf32"], ["BITS", "32"], ["NASM_MAJOR", "2"], ["NASM_MINOR", "16"]])
        {
            Define($"__{standard[0]}__", anyCase: false, null, Lexer.Split(standard[1]));
            Define($"__?{standard[0]}?__", anyCase: false, null, Lexer.Split(standard[1]));
        }
    }

    public bool IsDefined(string name) => Named(name).Count > 0;

    public void Define(string name, bool anyCase, List<string>? parameters, List<Token> body)
    {
        List<Definition> overloads = _byName.GetValueOrDefault(name) ?? (_byName[name] = []);
        _effort.Spend(overloads.Count);
        overloads.RemoveAll(old => old.Answers(name) && old.Parameters?.Count == parameters?.Count);
        overloads.Add(new Definition(name, anyCase, parameters, body));
    }

    public void Undefine(string name) => _byName.GetValueOrDefault(name)?.RemoveAll(old => old.Answers(name));

    public List<Token> Expand(List<Token> tokens)
    {
        _expanding.Clear();
        _lineLength = 0;
        List<Token> expanded = Expand(tokens, depth: 0);
        return expanded.Exists(token => token.Text == "%+") ? Expand(Paste(expanded), depth: 0) : expanded;
    }

    /// <summary>Joins the tokens on the two sides of each <c>%+</c>.</summary>
    private static List<Token> Paste(List<Token> tokens) => Lexer.Split(Token.Join(tokens
        .Select((token, i) => token with { FollowsSpace = i == 0 || tokens[i - 1].Text != "%+" })
        .Where(token => token.Text != "%+")));

    private List<Definition> Named(string name)
    {
        List<Definition>? overloads = _byName.GetValueOrDefault(name);
        _effort.Spend(overloads?.Count ?? 0);
        return overloads?.FindAll(definition => definition.Answers(name)) ?? [];
    }

    private List<Token> Expand(List<Token> tokens, int depth)
    {
        var result = new List<Token>(tokens.Count);
        for (var reader = new TokenReader(tokens); !reader.AtEnd;)
        {
            Token token = reader.Take();
            if (token.Kind == TokenKind.Word && _byName.ContainsKey(token.Text))
            {
                result.AddRange(ExpandUse(token, reader, depth));
            }
            else
            {
                result.Add(token);
            }
        }

        return result;
    }

    private List<Token> ExpandUse(Token name, TokenReader reader, int depth)
    {
        // A definition that mentions itself is not expanded again.
        List<Definition> candidates = Named(name.Text).FindAll(definition => !_expanding.Contains(definition));
        bool called = reader.Next.Text == "(" && candidates.Exists(definition => definition.Parameters is not null);
        if (depth > AssemblerLimits.Depth)
        {
            throw AssemblyException.Fatal(name, $"%define nests deeper than the limit of {AssemblerLimits.Depth}");
        }

        List<List<Token>>? arguments = called ? ReadArguments(reader).ConvertAll(argument => Expand(argument, depth + 1)) : null;
        if (candidates.FindLast(definition => definition.Parameters?.Count == arguments?.Count) is not { } chosen)
        {
            return called ? throw new AssemblyException(name, $"{name.Quoted} is not defined with {arguments!.Count} arguments") : [name];
        }

        var body = new List<Token>();
        foreach (Token token in chosen.Body)
        {
            int parameter = chosen.Parameters?.IndexOf(token.Text) ?? -1;
            List<Token> replacement = parameter < 0 ? [token with { Column = name.Column }] : arguments![parameter];
            Count(replacement, name, chosen);
            body.AddRange(Spaced(replacement, token.FollowsSpace));
        }

        _expanding.Add(chosen);
        body = Expand(body, depth + 1);
        _expanding.Remove(chosen);
        return Spaced(body, name.FollowsSpace);
    }

    private void Count(List<Token> tokens, Token name, Definition definition)
    {
        _effort.Spend((Effort.Step * (tokens.Count + 1)) + (definition.Parameters?.Count ?? 0));
        _lineLength += tokens.Sum(token => token.Text.Length);
        if (_lineLength > AssemblerLimits.LineLength)
        {
            throw AssemblyException.Fatal(name, $"this line expands to more than the limit of {AssemblerLimits.LineLength:N0} characters");
        }
    }

    private static List<Token> Spaced(List<Token> tokens, bool space) =>
        tokens.Count == 0 ? tokens : [tokens[0] with { FollowsSpace = space }, .. tokens[1..]];

    private List<List<Token>> ReadArguments(TokenReader reader)
    {
        List<List<Token>> arguments = [[]];
        reader.Expect("(");
        for (int open = 0; open > 0 || !reader.Take(")");)
        {
            _effort.Spend(Effort.Step);
            Token token = reader.AtEnd ? throw reader.Expected("')'") : reader.Take();
            open += token.Text == "(" ? 1 : token.Text == ")" ? -1 : 0;
            if (open == 0 && token.Text == ",")
            {
                arguments.Add([]);
            }
            else
            {
                arguments[^1].Add(token);
            }
        }

        return arguments is [[]] ? [] : arguments;
    }

    private sealed record Definition(string Name, bool AnyCase, List<string>? Parameters, List<Token> Body)
    {
        public bool Answers(string name) => AnyCase || Name == name;
    }
}
