using MiniKernel.Programs.Assembler.Expressions;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler;

/// <summary>Turns what follows <c>db</c>, <c>dw</c>, <c>dd</c>, <c>dq</c> or <c>dt</c> into bytes.</summary>
internal sealed class DataReader(Evaluator evaluator, Effort effort)
{
    /// <summary>The size that the last letter of <c>dw</c> or <c>resw</c> stands for, or 0.</summary>
    public static int UnitOf(char letter) => letter switch { 'b' => 1, 'w' => 2, 'd' => 4, 'q' => 8, 't' => 10, 'o' => 16, _ => 0 };

    public byte[] Read(TokenReader reader, int unit)
    {
        byte[] bytes = ReadList(reader, unit, depth: 0);
        reader.ExpectEnd("a comma or the end of the line");
        return bytes;
    }

    private byte[] ReadList(TokenReader reader, int unit, int depth)
    {
        using var bytes = new MemoryStream();
        do
        {
            bytes.Write(reader.AtEnd ? [] : ReadItem(reader, unit, depth));
            CheckSize(bytes.Length, reader.Next);

            // nasm drops one value after a missing comma, and programs such as "db 'Hi', 10 13" are handed in that way.
            if (reader.Next.Kind == TokenKind.Number && reader.Peek(1).Text is "," or "")
            {
                reader.Take();
            }
        }
        while (reader.Take(","));

        return bytes.ToArray();
    }

    private byte[] ReadItem(TokenReader reader, int unit, int depth)
    {
        Token first = reader.Next;
        if (reader.Take("?"))
        {
            return new byte[unit];
        }

        if (first.Kind == TokenKind.String && reader.Peek(1).Text is "," or ")" or "")
        {
            byte[] text = evaluator.BytesOf(reader.Take());
            return [.. text, .. new byte[(unit - (text.Length % unit)) % unit]];
        }

        if (FloatLiteral.Read(reader, unit) is { } fraction)
        {
            effort.Spend(unit * unit * Effort.Step);
            return fraction;
        }

        Value value = evaluator.ReadConstant(reader);
        return reader.Take("dup") ? Duplicate(reader, first, value, unit, depth)
            : unit > sizeof(long) ? throw new AssemblyException(first, "a number this wide must be a fraction, such as 1.0")
            : !value.IsNumber && unit < sizeof(int) ? throw new AssemblyException(first, "an address needs 32 bits; use dd")
            : BitConverter.GetBytes(value.Linked)[..unit];
    }

    private byte[] Duplicate(TokenReader reader, Token at, Value count, int unit, int depth)
    {
        if (!count.IsNumber || count.Number < 0 || depth > AssemblerLimits.Depth)
        {
            throw new AssemblyException(at, $"dup needs a count that is not negative, and nests at most {AssemblerLimits.Depth} deep");
        }

        bool isList = reader.Take("(");
        byte[] once = isList ? ReadList(reader, unit, depth + 1) : ReadItem(reader, unit, depth + 1);
        if (isList)
        {
            reader.Expect(")");
        }

        CheckSize((double)once.Length * count.Number, at);
        byte[] all = new byte[once.Length * count.Number];
        effort.Spend(all.Length / 2);
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = once[i % once.Length];
        }

        return all;
    }

    private static void CheckSize(double size, Token at)
    {
        if (size > AssemblerLimits.InitializedBytes)
        {
            throw AssemblyException.Fatal(at, Output.TooMuchData);
        }
    }
}
