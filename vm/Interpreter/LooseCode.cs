using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm.Interpreter;

/// <summary>
/// Fetches from memory that is writable or shared as well as executable. Such code can change at any time, so each instruction
/// is compared with memory before it runs, and none is compiled. That spares every store a check for self-modifying code.
/// </summary>
internal sealed class LooseCode
{
    private const int Entries = 4096;

    private readonly (Step? Step, byte[] Bytes)[] _recent = new (Step?, byte[])[Entries];

    public Step Fetch(AddressSpace space, uint address)
    {
        Span<byte> bytes = stackalloc byte[space.Reach(address, Decoding.LongestInstruction, Rights.Execute)];
        space.Peek(address, bytes);
        ref (Step? Step, byte[] Bytes) recent = ref _recent[address % Entries];
        if (recent.Step?.Address == address && bytes.StartsWith(recent.Bytes))
        {
            return recent.Step;
        }

        byte[] copy = bytes.ToArray();
        Iced.Intel.Instruction instruction = Decoding.Decode(copy, 0, address, out bool cutShort);
        if (cutShort)
        {
            throw new FaultException(Vector.PageFault, address + (uint)bytes.Length, Rights.Execute);
        }

        recent = (new Step(instruction, _ => null), instruction.IsInvalid ? copy : copy[..instruction.Length]);
        return recent.Step;
    }
}
