using MiniKernel.Vm.Compiler;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Devices;
using MiniKernel.Vm.Interpreter;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm;

/// <summary>The hardware: a CPU in user mode, and a timer wired to IRQ 0 of an interrupt controller.</summary>
public sealed class Machine
{
    private const int TimerIrq = 0;
    private const byte FloatingBus = 0xFF;

    private readonly Processor _processor;
    private readonly Pit _pit;
    private readonly Pic _pic = new();

    /// <param name="cyclesPerTick">How many cycles make a millisecond.</param>
    /// <param name="compile">Whether hot code is compiled. It changes nothing but speed.</param>
    public Machine(int cyclesPerTick, bool compile = true)
        : this(cyclesPerTick, new Processor(CodeCache.Shared, compile ? RegionCompiler.Default.Consider : null))
    {
    }

    internal Machine(int cyclesPerTick, Processor processor)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cyclesPerTick, 1);
        _pit = new Pit(cyclesPerTick);
        _processor = processor;
    }

    /// <summary>Guest time. An instruction, one iteration of a rep and a fault each take a cycle, and time passes while halted.</summary>
    public long Cycles => _processor.Cycles;

    /// <summary>How many instructions have been completed.</summary>
    public long Instructions => _processor.Instructions;

    public Registers Registers => _processor.Registers;

    /// <summary>The memory that the CPU sees, like CR3. With none, the CPU is halted.</summary>
    public AddressSpace? AddressSpace { get; set; }

    /// <summary>Whether <see cref="Run"/> would return an IRQ at once.</summary>
    public bool InterruptPending => _pic.IsInterrupting;

    public PitState Timer => _pit.StateAt(Cycles);

    public PicState Interrupts => _pic.State;

    /// <summary>Runs until a trap or an IRQ, or else until a cycle. An IRQ that is pending or falls on that cycle comes first.</summary>
    public Trap Run(long untilCycle)
    {
        long start = Cycles;
        while (!_pic.IsInterrupting)
        {
            if (Cycles >= untilCycle)
            {
                return Trap.None;
            }

            // While a request is held back, by the mask or for want of an EOI, further edges change nothing.
            long stop = _pic.IsRequested(TimerIrq) ? untilCycle : Math.Min(untilCycle, _pit.NextEdge);
            Trap trap = AddressSpace is null ? _processor.Halt(stop) : _processor.Run(AddressSpace, stop, resumedAt: start);
            if (Cycles >= _pit.NextEdge && _pit.NextEdge != long.MaxValue)
            {
                _pit.PassEdges(Cycles);
                _pic.Request(TimerIrq);
            }

            if (trap.Vector != Vector.None)
            {
                return trap;
            }
        }

        return new Trap((Vector)_pic.Acknowledge());
    }

    public byte In(ushort port) => port switch
    {
        Pic.CommandPort or Pic.DataPort => _pic.Read(port),
        Pit.CounterPort => _pit.ReadCount(Cycles),
        _ => FloatingBus,
    };

    public void Out(ushort port, byte value)
    {
        switch (port)
        {
            case Pic.CommandPort:
                _pic.WriteCommand(value);
                break;
            case Pic.DataPort:
                _pic.WriteData(value);
                break;
            case Pit.CounterPort:
                _pit.WriteCount(value, Cycles);
                break;
            case Pit.ControlPort:
                _pit.WriteControl(value, Cycles);
                break;
        }
    }

    /// <summary>
    /// <see cref="Run"/> stops before an instruction at one of these addresses, in any space, unless it is the run's first.
    /// </summary>
    public void SetBreakpoints(IEnumerable<uint> addresses) => _processor.SetBreakpoints(addresses);

    /// <summary><see cref="Run"/> stops after an instruction that touches one of these ranges, in any space.</summary>
    public void SetWatchpoints(IEnumerable<Watchpoint> ranges) => _processor.SetWatchpoints(ranges);
}
