using Iced.Intel;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm.Cpu;

public sealed record DisassembledInstruction(uint Address, int Length, string Text, byte[] Bytes);

public static class Disassembler
{
    /// <summary>The instruction at an address, in NASM syntax. Bytes that are no instruction are shown one at a time.</summary>
    public static DisassembledInstruction At(AddressSpace memory, uint address, Func<uint, string?>? symbolAt = null)
    {
        byte[] bytes = new byte[memory.Reach(address, Decoding.LongestInstruction, Rights.None)];
        if (bytes.Length == 0)
        {
            return new DisassembledInstruction(address, 1, "(not mapped)", []);
        }

        memory.Peek(address, bytes);
        Instruction instruction = Decoding.Decode(bytes, 0, address, out _);
        if (instruction.IsInvalid)
        {
            return new DisassembledInstruction(address, 1, $"db 0x{bytes[0]:x2}", bytes[..1]);
        }

        var formatter = new NasmFormatter(symbolAt is null ? null : new Symbols(symbolAt));
        FormatterOptions options = formatter.Options;
        (options.HexPrefix, options.HexSuffix, options.UppercaseHex) = ("0x", null, false);
        (options.SpaceAfterOperandSeparator, options.ShowBranchSize) = (true, false);
        var text = new StringOutput();
        formatter.Format(instruction, text);
        return new DisassembledInstruction(address, instruction.Length, text.ToString(), bytes[..instruction.Length]);
    }

    private sealed class Symbols(Func<uint, string?> symbolAt) : ISymbolResolver
    {
        // Nothing is mapped this low, so a smaller number is a count or an offset.
        private const uint LowestAddress = 0x10000;

        public bool TryGetSymbol(
            in Instruction instruction, int operand, int instructionOperand, ulong address, int addressSize, out SymbolResult symbol)
        {
            string? name = (uint)address >= LowestAddress ? symbolAt((uint)address) : null;
            symbol = name is null ? default : new SymbolResult(address, name);
            return name is not null;
        }
    }
}
