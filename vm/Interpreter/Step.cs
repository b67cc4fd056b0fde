using Iced.Intel;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Instructions.Rare;
using MiniKernel.Vm.Instructions.X87;

namespace MiniKernel.Vm.Interpreter;

/// <summary>An instruction that is ready to run. Every process with the same code shares it, on any machine.</summary>
internal sealed unsafe class Step : Operation
{
    private const int MostTargets = 128;

    public readonly delegate*<Context, void> Execute;

    /// <summary>Whether the compiler knows it too.</summary>
    public readonly bool IsCommon;

    public Step(in Instruction instruction)
        : base(instruction)
    {
        Execute = CommonMeaning();
        IsCommon = Execute != null;
        if (!IsCommon)
        {
            Execute = X87Instructions.Of(this);
            Execute = Execute != null ? Execute : RareInstructions.Of(this);
        }
    }

    /// <summary>The instruction that is sure to follow, if there is one and it has been decoded. A chain of these is a block.</summary>
    public Step? Next { get; set; }

    /// <summary>How often the interpreter has begun a block here. Machines may race to count, which can only delay compiling.</summary>
    public int Heat { get; set; }

    public CompiledEntry? Compiled { get; set; }

    /// <summary>Where this has been seen to go, if it jumps or calls through a register or memory.</summary>
    public Step[] Targets { get; private set; } = [];

    public void NoteTarget(Step target)
    {
        bool isIndirect = Mnemonic is Mnemonic.Jmp or Mnemonic.Call && First.Kind != OperandKind.Constant;
        if (isIndirect && Targets.Length < MostTargets && Array.IndexOf(Targets, target) < 0)
        {
            Targets = [.. Targets, target];
        }
    }

    private delegate*<Context, void> CommonMeaning()
    {
        if (Bits != 32 || AddressBits != 32 || Segment != Slot.Zero)
        {
            return DirectCpu<Anywhere, Anywhere>.MeaningOf(this);
        }

        return (First.Kind, Second.Kind, Second.Bits) switch
        {
            (OperandKind.Register, OperandKind.Register, 32) => DirectCpu<InRegister, InRegister>.MeaningOf(this),
            (OperandKind.Register, OperandKind.Memory, 32) => DirectCpu<InRegister, InMemory>.MeaningOf(this),
            (OperandKind.Register, OperandKind.Constant, _) => DirectCpu<InRegister, Immediate>.MeaningOf(this),
            (OperandKind.Register, _, _) => DirectCpu<InRegister, Anywhere>.MeaningOf(this),
            (OperandKind.Memory, OperandKind.Register, 32) => DirectCpu<InMemory, InRegister>.MeaningOf(this),
            (OperandKind.Memory, OperandKind.Constant, _) => DirectCpu<InMemory, Immediate>.MeaningOf(this),
            (OperandKind.Constant, OperandKind.Constant, _) => DirectCpu<Immediate, Immediate>.MeaningOf(this),
            _ => DirectCpu<Anywhere, Anywhere>.MeaningOf(this),
        };
    }
}
