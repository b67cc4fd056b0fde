using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Vm.Interpreter;

/// <summary>The fetch and execute loop. It interprets a block at a time, and runs compiled code where there is some.</summary>
/// <param name="cache">Where decoded code is kept.</param>
/// <param name="compile">The compiler, or null to interpret everything.</param>
/// <param name="hot">How often a block is interpreted before the compiler hears of it.</param>
internal sealed unsafe class Processor(CodeCache cache, Compile? compile, int hot = 4096)
{
    /// <summary>With fewer cycles than this to run, getting in and out of compiled code costs more than it saves.</summary>
    private const int FewestCyclesToCompile = 16;

    private readonly Core _core = new();
    private uint[] _breakpoints = [];
    private long _idleCycles;
    private LooseCode? _looseCode;

    // The image last used, and the state of its address space's code at that time.
    private CodeImage? _image;
    private object? _imageIsOf;

    public Registers Registers => _core.Registers;

    public long Cycles => _core.Cycles;

    public long Instructions => _core.Cycles - _idleCycles;

    public void SetBreakpoints(IEnumerable<uint> addresses) => _breakpoints = [.. addresses];

    public void SetWatchpoints(IEnumerable<Watchpoint> ranges) => _core.Mmu.Watch([.. ranges]);

    public Trap Halt(long until)
    {
        _idleCycles += until - _core.Cycles;
        _core.Cycles = until;
        return Trap.None;
    }

    /// <summary>Runs at least one instruction, until a trap or a cycle. When resuming, a breakpoint on the first one is passed over.</summary>
    public Trap Run(AddressSpace space, long until, bool resuming)
    {
        _core.Mmu.Use(space);
        if (_imageIsOf != space.DecodedCode)
        {
            _image = null;
        }

        try
        {
            return _breakpoints.Length > 0 || _core.Mmu.IsWatching ? RunStepByStep(until, resuming) : RunBlocks(until);
        }
        catch (FaultException fault)
        {
            Registers.Eip = _core.Fetched;
            _core.Mmu.Watched = null;
            Halt(Cycles + 1);
            return fault.Trap;
        }
    }

    private Trap RunBlocks(long until)
    {
        Core core = _core;
        Registers registers = core.Registers;
        Step? step = Fetch(registers.Eip);
        while (true)
        {
            long cycles = core.Cycles;
            do
            {
                Execute(core, registers, step);
                core.Cycles = ++cycles;
                step = step.Next;
            }
            while (step is not null && cycles < until);

            if (core.Raised != Vector.None || cycles == until)
            {
                return TakeRaised();
            }

            step = Fetch(registers.Eip);
            if (compile is not null && until - cycles >= FewestCyclesToCompile)
            {
                step = RunCompiled(step, until);
                if (core.Cycles == until)
                {
                    return Trap.None;
                }

                step ??= Fetch(registers.Eip);
            }
        }
    }

    /// <summary>The same loop for a debugger, with its checks around each instruction.</summary>
    private Trap RunStepByStep(long until, bool resuming)
    {
        Step? step = null;
        for (bool first = true; Cycles < until; first = false)
        {
            if (!(first && resuming) && _breakpoints.AsSpan().Contains(Registers.Eip))
            {
                return new Trap(Vector.Breakpoint, Registers.Eip);
            }

            step ??= Fetch(Registers.Eip);
            Execute(_core, Registers, step);
            _core.Cycles++;
            step = step.Next;
            if (_core.Mmu.Watched is { } watched)
            {
                _core.Mmu.Watched = null;
                return watched;
            }

            if (_core.Raised != Vector.None)
            {
                break;
            }

            if (step is null && compile is not null && until - Cycles >= FewestCyclesToCompile && _image?.Find(Registers.Eip) is { } next)
            {
                step = RunCompiled(next, until);
            }
        }

        return TakeRaised();
    }

    private static void Execute(Core core, Registers registers, Step step)
    {
        core.Fetched = step.Address;
        registers.Eip = step.NextAddress;
        step.Execute(new Context(core, step));
    }

    /// <summary>Runs compiled code for as long as there is some, and returns the step to interpret next, if it is at hand.</summary>
    private Step? RunCompiled(Step step, long until)
    {
        while (step.Compiled is { } entry)
        {
            if (_breakpoints.Length > 0 && HasBreakpoint(entry))
            {
                return step;
            }

            long cycles = until - _core.Cycles, left = entry.Code(_core, cycles, entry.Number);
            _core.Cycles = until - left;
            if (left == cycles)
            {
                return step;
            }

            if (left == 0 || _image!.Find(Registers.Eip) is not { } next)
            {
                return null;
            }

            step = next;
        }

        // The compiler is asked each time that the count has doubled.
        int heat = ++step.Heat;
        if ((heat & (heat - 1)) == 0 && _image?.Find(step.Address) == step)
        {
            _image.Find(_core.Fetched)?.NoteTarget(step);
            if (heat >= hot)
            {
                compile!(_image, step);
            }
        }

        return step;
    }

    private bool HasBreakpoint(CompiledEntry entry)
    {
        foreach (uint address in _breakpoints)
        {
            if (_image!.Find(address) is { } step && entry.Steps.Contains(step))
            {
                return true;
            }
        }

        return false;
    }

    private Trap TakeRaised()
    {
        var trap = new Trap(_core.Raised);
        _core.Raised = Vector.None;
        return trap;
    }

    private Step Fetch(uint address) => _image?.Find(address) ?? FetchSlowly(address);

    private Step FetchSlowly(uint address)
    {
        AddressSpace space = _core.Mmu.Space;
        _core.Fetched = address;
        _image = cache.ImageAt(space, address);
        _imageIsOf = space.DecodedCode;
        return _image?.Find(address) ?? _image?.Decode(address) ?? (_looseCode ??= new LooseCode()).Fetch(space, address);
    }
}
