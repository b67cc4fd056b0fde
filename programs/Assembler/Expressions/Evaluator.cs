using Iced.Intel;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Expressions;

/// <summary>Reads an expression and works it out, in 64 bits and with NASM's precedence.</summary>
/// <param name="valueOf">Gives the value of a name, of <c>$</c> and of <c>$$</c>.</param>
/// <param name="errors">Knows the current line, and takes the errors that a later pass may find mended.</param>
internal sealed class Evaluator(Func<Token, Value> valueOf, ErrorList errors)
{
    public Value Read(TokenReader reader) => Conditional(reader, depth: 0);

    /// <summary>Reads a count or the like. One that is not known yet is 0 for now.</summary>
    public long ReadNumber(TokenReader reader)
    {
        Token first = reader.Next;
        Value value = Read(reader);
        return value.IsNumber ? value.Number : throw new AssemblyException(first, "this must be a number, not an address or a register");
    }

    /// <summary>Reads a number or one address.</summary>
    public Value ReadConstant(TokenReader reader)
    {
        Token first = reader.Next;
        return Constant(Read(reader), first);
    }

    public static Value Constant(Value value, Token at) => value switch
    {
        { IsNumber: true } or { Section: not null } => value,
        _ when value.Terms.Any(term => term.Section is null) =>
            throw new AssemblyException(at, "a register has no value until the program runs; only inside [ ] can it be added to"),
        _ when value.Terms.Length > 1 && value.Terms.Any(term => term.Factor < 0) =>
            throw new AssemblyException(at, "these addresses are in different sections; put 'equ $ - name' straight after its data"),
        _ => throw new AssemblyException(at, "addresses cannot be added, multiplied or negated; what is stored at one is [name]"),
    };

    public byte[] BytesOf(Token quoted) => Literals.Bytes(quoted, errors.Line.File.StringEncoding);

    private static int Precedence(Token token) => token.Kind != TokenKind.Punctuation ? 0 : token.Text switch
    {
        "||" => 1,
        "^^" => 2,
        "&&" => 3,
        "=" or "==" or "!=" or "<>" or "<" or "<=" or ">" or ">=" or "<=>" => 4,
        "|" => 5,
        "^" => 6,
        "&" => 7,
        "<<" or ">>" or "<<<" or ">>>" => 8,
        "+" or "-" => 9,
        "*" or "/" or "//" or "%" or "%%" => 10,
        _ => 0,
    };

    private Value Conditional(TokenReader reader, int depth)
    {
        Value condition = Binary(reader, weakest: 1, depth);
        if (!reader.Take("?"))
        {
            return condition;
        }

        Value yes = Conditional(reader, depth + 1);
        reader.Expect(":");
        Value no = Conditional(reader, depth + 1);
        return condition.IsUnknown ? Value.Unknown : condition is { IsNumber: true, Number: 0 } ? no : yes;
    }

    private Value Binary(TokenReader reader, int weakest, int depth)
    {
        Value left = Unary(reader, depth);
        while (!reader.AtEnd && Precedence(reader.Next) >= weakest)
        {
            Token operation = reader.Take();
            left = Apply(operation, left, Binary(reader, Precedence(operation) + 1, depth));
        }

        return left;
    }

    private Value Unary(TokenReader reader, int depth)
    {
        Token token = reader.Next;
        if (depth > AssemblerLimits.Depth)
        {
            throw new AssemblyException(token, $"this expression nests deeper than the limit of {AssemblerLimits.Depth}");
        }

        if (token.Kind is TokenKind.End or TokenKind.Punctuation && token.Text is not ("-" or "+" or "~" or "!" or "(" or "$" or "$$"))
        {
            throw reader.Expected("a number, a name or a register");
        }

        switch (reader.Take().Text)
        {
            case "+":
                return Unary(reader, depth + 1);
            case "-":
                return Unary(reader, depth + 1).Times(-1);
            case "~":
                return Apply(token with { Text = "^" }, Unary(reader, depth + 1), new Value(-1));
            case "!":
                return Apply(token with { Text = "==" }, Unary(reader, depth + 1), new Value(0));
            case "(":
                Value inner = Conditional(reader, depth + 1);
                reader.Expect(")");
                return inner;
            case "__float32__" or "__?float32?__":
                return FloatBits(reader, sizeof(float));
            case "__float64__" or "__?float64?__":
                return FloatBits(reader, sizeof(double));
            default:
                return Atom(token);
        }
    }

    private Value Atom(Token token) => token.Kind switch
    {
        TokenKind.Number when FloatLiteral.Matches(token) =>
            throw new AssemblyException(token, $"a fraction belongs alone after dd, dq or dt; its bits are __float32__({token.Text})"),
        TokenKind.Number => new Value(Literals.Integer(token)),
        TokenKind.String => new Value(Literals.Packed(BytesOf(token))),
        _ => Registers.Named(token) is var register and not Register.None ? new Value(0, new Term(register, null, 1)) : valueOf(token),
    };

    private static Value FloatBits(TokenReader reader, int size)
    {
        reader.Expect("(");
        byte[] bits = FloatLiteral.Read(reader, size) ?? throw reader.Expected("a fraction such as 1.0");
        reader.Expect(")");
        return new Value(Literals.Packed(bits));
    }

    private Value Apply(Token operation, Value left, Value right) => operation.Text switch
    {
        "+" => left.Plus(right),
        "-" => left.Plus(right.Times(-1)),
        "*" when right is { IsNumber: true, IsUnknown: false } => left.Times(right.Number),
        "*" when left is { IsNumber: true, IsUnknown: false } => right.Times(left.Number),
        _ when left.IsUnknown || right.IsUnknown => Value.Unknown,
        _ when (left.IsNumber && right.IsNumber) || (Precedence(operation) == 4 && left.Terms.SequenceEqual(right.Terms)) =>
            new Value(Calculate(operation, left.Number, right.Number)),
        _ => throw new AssemblyException(operation, $"{operation.Quoted} works on plain numbers, not on addresses or registers"),
    };

    private long Calculate(Token operation, long a, long b)
    {
        if (b == 0 && operation.Text is "/" or "//" or "%" or "%%")
        {
            errors.Report(operation, () => "division by zero");
            return 0;
        }

        return operation.Text switch
        {
            "/" => (long)((ulong)a / (ulong)b),
            "%" => (long)((ulong)a % (ulong)b),
            "//" => b == -1 ? -a : a / b, // the host traps on the least number over -1
            "%%" => b == -1 ? 0 : a % b,
            "<<" or "<<<" => a << (int)b,
            ">>" => a >>> (int)b,
            ">>>" => a >> (int)b,
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "<=>" => a.CompareTo(b),
            _ => Holds(operation.Text, a, b) ? 1 : 0,
        };
    }

    /// <summary>NASM compares by the sign of the difference.</summary>
    private static bool Holds(string relation, long a, long b) => relation switch
    {
        "||" => a != 0 || b != 0,
        "&&" => a != 0 && b != 0,
        "^^" => (a != 0) != (b != 0),
        "<" => a - b < 0,
        "<=" => a - b <= 0,
        ">" => a - b > 0,
        ">=" => a - b >= 0,
        "=" or "==" => a == b,
        _ => a != b,
    };
}
