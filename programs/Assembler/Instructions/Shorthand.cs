using Iced.Intel;
using MiniKernel.Programs.Assembler.Expressions;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Instructions;

/// <summary>NASM lets some operands be left out or swapped; Iced knows only the full forms.</summary>
internal static class Shorthand
{
    /// <summary>With no operand, x87 arithmetic works on the top two registers and pops.</summary>
    public static string Name(string name, Operand[] operands) =>
        operands is [] && name is "fadd" or "fsub" or "fsubr" or "fmul" or "fdiv" or "fdivr" ? name + "p" : name;

    /// <summary>The operand lists that what was written may stand for. Among encodings of one length, the earlier wins.</summary>
    public static Operand[][] Readings(Token at, string name, Operand[] operands)
    {
        var top = new Operand(at) { Register = Register.ST0 };
        Operand second = top with { Register = Register.ST1 };
        return (name, operands) switch
        {
            ("aam" or "aad", []) => [[new Operand(at) { Immediate = new Value(10) }]],
            ("imul", [var target, { Immediate: not null } factor]) => [[target, target, factor]],
            ("lea", [var target, { Immediate: { } label }]) =>
                [[target, new Operand(at) { Address = new Address(Register.None, Register.None, Register.None, 1, label) }]],
            ("mov", [var target, var source]) when target.Register.IsSegmentRegister() && source.Register.IsGPR16() =>
                [[target, new Operand(at) { Register = source.Register.GetFullRegister32() }]],
            ("xchg", [var a, var b]) => [[b, a], operands],
            ("test" or "fxch", [var a, var b]) => [operands, [b, a]],
            (['f', ..], []) => [operands, [second], [top, second], [second, top]],
            (['f', ..], [var only]) when only.Register.IsST() => [operands, [top, only], [only, top]],
            _ => [operands],
        };
    }
}
