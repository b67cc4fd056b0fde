using Iced.Intel;

namespace MiniKernel.Programs.Assembler.Instructions;

/// <summary>What one operand of an encoding can hold.</summary>
/// <param name="Kind">How Iced is given an operand that is no register.</param>
/// <param name="First">The first register that fits, if any does.</param>
/// <param name="Last">The last.</param>
/// <param name="Bytes">How many bytes an immediate or a branch's distance takes.</param>
/// <param name="WidensTo">The size that a one-byte immediate is sign-extended to.</param>
internal sealed record Slot(OpKind Kind, Register First = Register.None, Register Last = Register.None, int Bytes = 0, int WidensTo = 0)
{
    private static readonly Slot?[] Known = new Slot?[byte.MaxValue];

    public bool IsBranch => Kind == OpKind.NearBranch32;

    /// <summary>Null for the kinds that we do not assemble.</summary>
    public static Slot? Of(OpCodeOperandKind kind) => Known[(int)kind] ??= Describe(kind);

    private static Slot? Describe(OpCodeOperandKind kind) => kind switch
    {
        OpCodeOperandKind.r8_or_mem => new(OpKind.Memory, Register.AL, Register.BH),
        OpCodeOperandKind.r16_or_mem => new(OpKind.Memory, Register.AX, Register.DI),
        OpCodeOperandKind.r32_or_mem => new(OpKind.Memory, Register.EAX, Register.EDI),
        OpCodeOperandKind.mem or OpCodeOperandKind.mem_offs => new(OpKind.Memory),
        OpCodeOperandKind.r8_reg or OpCodeOperandKind.r8_opcode => Between(Register.AL, Register.BH),
        OpCodeOperandKind.r16_reg or OpCodeOperandKind.r16_opcode or OpCodeOperandKind.r16_rm => Between(Register.AX, Register.DI),
        OpCodeOperandKind.r32_reg or OpCodeOperandKind.r32_opcode or OpCodeOperandKind.r32_rm => Between(Register.EAX, Register.EDI),
        OpCodeOperandKind.seg_reg => Between(Register.ES, Register.GS),
        OpCodeOperandKind.cr_reg => Between(Register.CR0, Register.CR4),
        OpCodeOperandKind.dr_reg => Between(Register.DR0, Register.DR7),
        OpCodeOperandKind.sti_opcode => Between(Register.ST0, Register.ST7),
        OpCodeOperandKind.st0 => Only(Register.ST0),
        OpCodeOperandKind.al => Only(Register.AL),
        OpCodeOperandKind.cl => Only(Register.CL),
        OpCodeOperandKind.ax => Only(Register.AX),
        OpCodeOperandKind.dx => Only(Register.DX),
        OpCodeOperandKind.eax => Only(Register.EAX),
        >= OpCodeOperandKind.es and <= OpCodeOperandKind.gs => Only(Register.ES + (kind - OpCodeOperandKind.es)),
        OpCodeOperandKind.imm8 or OpCodeOperandKind.imm8_const_1 => new(OpKind.Immediate8, Bytes: 1),
        OpCodeOperandKind.imm8sex16 => new(OpKind.Immediate8to16, Bytes: 1, WidensTo: 2),
        OpCodeOperandKind.imm8sex32 => new(OpKind.Immediate8to32, Bytes: 1, WidensTo: 4),
        OpCodeOperandKind.imm16 => new(OpKind.Immediate16, Bytes: 2),
        OpCodeOperandKind.imm32 => new(OpKind.Immediate32, Bytes: 4),
        OpCodeOperandKind.br32_1 => new(OpKind.NearBranch32, Bytes: 1),
        OpCodeOperandKind.br32_4 => new(OpKind.NearBranch32, Bytes: 4),
        OpCodeOperandKind.seg_rSI => new(OpKind.MemorySegESI),
        OpCodeOperandKind.es_rDI => new(OpKind.MemoryESEDI),
        OpCodeOperandKind.seg_rBX_al => new(OpKind.Memory),
        _ => null,
    };

    private static Slot Between(Register first, Register last) => new(OpKind.Register, first, last);

    private static Slot Only(Register register) => Between(register, register);
}
