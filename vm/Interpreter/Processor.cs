using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm.Interpreter;

internal sealed class Processor(bool compile)
{
    public Registers Registers { get; } = new();
    public Mmu Mmu { get; } = new();
    public long Cycles { get; private set; }
    public long Instructions { get; private set; }
    public uint[] Breakpoints { get; private set; } = [];

    public void SetBreakpoints(IEnumerable<uint> addresses) => Breakpoints = [.. addresses];

    public Trap Halt(long until)
    {
        Cycles = until;
        return Trap.None;
    }

    public Trap Run(AddressSpace space, long until, bool resuming) =>
        throw new NotImplementedException($"{this} {space} {until} {resuming} {compile}");
}
