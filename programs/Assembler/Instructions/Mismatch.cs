using Iced.Intel;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Instructions;

/// <summary>Explains why no encoding of an instruction takes the operands that were written.</summary>
internal static class Mismatch
{
    public static AssemblyException Explain(Token name, List<OpCodeInfo> forms, Operand[] operands)
    {
        int[] counts = [.. forms.Select(form => Match.Fits(form, []) ? 0 : form.OpCount).Distinct().Order()];
        if (!counts.Contains(operands.Length))
        {
            string wanted = $"{string.Join(" or ", counts)} operand{(counts is [1] ? "" : "s")}";
            return new AssemblyException(name, $"{name.Quoted} takes {wanted}, not {operands.Length}");
        }

        return operands switch
        {
            [{ Address: not null }, { Address: not null } second] =>
                new(second.At, "only one operand can be in memory; load the other into a register first"),
            [{ Immediate: { IsNumber: false } } label, ..] =>
                new(label.At, $"{name.Quoted} cannot work on an address; for what is stored there, write [{label.At.Text}]"),
            [{ Immediate: not null } number, ..] when number.Size == 0 =>
                new(number.At, $"{name.Quoted} needs a register or memory here; put the number in a register first"),
            [var a, var b] when SizeOf(a) > 0 && SizeOf(b) > 0 && SizeOf(a) != SizeOf(b) && SizesAgreeIn(forms) =>
                new(b.At, $"the operands differ in size, {8 * SizeOf(a)} and {8 * SizeOf(b)} bits; movzx or movsx widens a value"),
            _ => new(name, $"{name.Quoted} cannot take {string.Join(", ", operands.Select(Describe))}; it takes {Describe(forms)}"),
        };
    }

    private static bool SizesAgreeIn(List<OpCodeInfo> forms) =>
        forms.Exists(form => form.OpCount == 2 && (form.Op0Kind, form.Op1Kind)
            is (OpCodeOperandKind.r32_or_mem, OpCodeOperandKind.r32_reg) or (OpCodeOperandKind.r32_reg, OpCodeOperandKind.r32_or_mem));

    private static int SizeOf(Operand operand) => operand.Register != Register.None ? operand.Register.GetSize() : operand.Size;

    private static string Describe(Operand operand) =>
        operand.Register != Register.None ? $"{operand.Register}".ToLowerInvariant()
        : $"{(operand.Size > 0 ? $"{8 * operand.Size}-bit " : "")}{(operand.Address is null ? "number" : "memory")}";

    /// <summary>In the notation of Intel's manual, such as "r/m32, imm8".</summary>
    private static string Describe(List<OpCodeInfo> forms) => string.Join(" | ", forms
        .Select(form => form.ToInstructionString().Split(' ', 2))
        .Where(parts => parts.Length == 2)
        .Select(parts => parts[1].ToLowerInvariant())
        .Distinct()
        .OrderByDescending(text => text.Contains("r/m"))
        .Take(9));
}
