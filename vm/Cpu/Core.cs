namespace MiniKernel.Vm.Cpu;

/// <summary>Everything that an instruction can touch.</summary>
internal sealed class Core
{
    public readonly Registers Registers = new();
    public readonly Mmu Mmu = new();

    /// <summary>How many cycles had passed before the current instruction.</summary>
    public long Cycles;

    /// <summary>The address of the current instruction, to which EIP goes back if it faults.</summary>
    public uint Fetched;

    /// <summary>Set by an instruction that completes and then traps, as int 0x80 does.</summary>
    public Vector Raised = Vector.None;
}
