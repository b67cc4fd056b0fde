namespace MiniKernel.Vm.Cpu;

public readonly record struct Watchpoint(uint Address, uint Length, bool OnRead, bool OnWrite)
{
    internal bool Overlaps(uint start, uint length) => Math.Max(start, Address) < Math.Min((long)start + length, (long)Address + Length);
}
