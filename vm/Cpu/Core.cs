namespace MiniKernel.Vm.Cpu;

/// <summary>Where an instruction is: its address, and how many instructions it takes from there to end its block.</summary>
internal record struct Place(uint Address, int StepsLeft);

/// <summary>Everything that an instruction can touch.</summary>
internal sealed class Core
{
    public readonly Registers Registers = new();
    public readonly Mmu Mmu = new();

    /// <summary>Guest time. While a block runs, it is already the time at the block's end.</summary>
    public long Cycles;

    /// <summary>The instruction that is being interpreted, or else the last one.</summary>
    public Place Current;

    /// <summary>Set by an instruction that completes and then traps, as int 0x80 does.</summary>
    public Vector Raised = Vector.None;

    /// <summary>After a fault, puts time and EIP back to the start of the current instruction.</summary>
    public void TakeBackUnfinished()
    {
        Cycles -= Current.StepsLeft;
        Registers.Eip = Current.Address;
    }
}
