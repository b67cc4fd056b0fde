using Iced.Intel;
using static Iced.Intel.CpuidFeature;

namespace MiniKernel.Tests.Vm;

/// <summary>Draws from all that Iced says a Pentium II can run in user mode, by decoding random bytes.</summary>
internal sealed class RandomInstructions(Random random)
{
    private static readonly CpuidFeature[] Features =
        [INTEL8086, INTEL186, INTEL286, INTEL386, INTEL486, CMOV, CX8, MULTIBYTENOP, FPU, FPU287, FPU387];

    private static readonly uint[] Edges =
        [0, 1, 2, 7, 8, 9, 15, 16, 17, 31, 32, 33, 0x7F, 0x80, 0x99, 0xFF, 0x7FFF, 0x8000, 0xFFFF, 0x7FFFFFFF, 0x80000000];

    public static bool IsX87(in Instruction instruction) => instruction.CpuidFeatures[0] is FPU or FPU287 or FPU387;

    public static bool HasMemoryOperand(Instruction instruction) =>
        Enumerable.Range(0, instruction.OpCount).Any(i => instruction.GetOpKind(i) == OpKind.Memory);

    /// <summary>A number, often one at which a flag changes.</summary>
    public uint Value() => random.Next(4) switch
    {
        0 => Edges[random.Next(Edges.Length)],
        1 => 0 - Edges[random.Next(Edges.Length)],
        _ => (uint)random.NextInt64(),
    };

    /// <summary>An instruction that goes on to the next one or branches on a condition, and touches no segment.</summary>
    public Instruction Next(bool x87)
    {
        byte[] tail = new byte[12];
        while (true)
        {
            random.NextBytes(tail);
            tail[1] |= (byte)(random.Next(3) == 0 ? 0xC0 : 0);
            byte[] prefix = x87 ? [] : random.Next(12) switch { < 3 => [0x66], 3 => [0xF3], 4 => [0xF2], 5 => [0xF0], _ => [] };
            byte[] opcode = x87 ? [(byte)random.Next(0xD8, 0xE0)] : random.Next(5) switch
            {
                0 or 1 => [0x0F],
                2 => random.GetItems<byte>([0x80, 0x81, 0x83, 0xC0, 0xC1, 0xD0, 0xD1, 0xD2, 0xD3, 0xF6, 0xF7], 1),
                _ => [],
            };
            Instruction instruction = Decoder.Create(32, [.. prefix, .. opcode, .. tail]).Decode();
            if (IsX87(instruction) == x87 && IsWanted(instruction))
            {
                return instruction;
            }
        }
    }

    private static bool IsWanted(Instruction instruction) =>
        instruction is { IsInvalid: false, IsPrivileged: false, SegmentPrefix: Register.None }
        && instruction.CpuidFeatures.All(Features.Contains)
        && instruction is { FlowControl: FlowControl.Next } or { FlowControl: FlowControl.ConditionalBranch, Op0Kind: OpKind.NearBranch32 }
        && (instruction.Mnemonic == Mnemonic.Lea || !Has16BitAddress(instruction))
        && !instruction.Op0Register.IsSegmentRegister()
        && !instruction.Op1Register.IsSegmentRegister()
        && instruction.Code is not (Code.Bswap_r16 or Code.Test_rm8_imm8_F6r1 or Code.Test_rm16_imm16_F7r1 or Code.Test_rm32_imm32_F7r1)
        && instruction.Mnemonic is not (Mnemonic.Lds or Mnemonic.Les or Mnemonic.Lfs or Mnemonic.Lgs or Mnemonic.Lss
            or Mnemonic.Lar or Mnemonic.Lsl or Mnemonic.Verr or Mnemonic.Verw or Mnemonic.Sgdt or Mnemonic.Sidt
            or Mnemonic.Sldt or Mnemonic.Str or Mnemonic.Smsw or Mnemonic.Cpuid or Mnemonic.Reservednop or Mnemonic.Rsm);

    private static bool Has16BitAddress(Instruction instruction) =>
        instruction.MemoryBase.IsGPR16() || instruction.MemoryDisplSize == 2 || Enumerable.Range(0, instruction.OpCount)
            .Any(i => instruction.GetOpKind(i) is OpKind.MemorySegSI or OpKind.MemoryESDI);
}
