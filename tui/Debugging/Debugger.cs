using System.Diagnostics;
using MiniKernel.Events;
using MiniKernel.Vm.Cpu;
using Process = MiniKernel.Processes.Process;

namespace MiniKernel.Tui.Debugging;

internal enum Stride
{
    Instruction,
    Tick,
    Switch,
}

/// <summary>
/// Moves through a recording in either direction. Nothing here blocks: a motion is begun, and <see cref="Advance"/> carries it
/// on for as long as the caller can spare. Each motion is an iterator that yields null after a little work, and its stop at the end.
/// </summary>
internal sealed class Debugger
{
    /// <summary>A few host milliseconds at worst, however long a tick is.</summary>
    private const long LongestRun = 200_000;

    private const long FirstWindow = 200_000;
    private const int WindowGrowth = 32;

    private IEnumerator<Stop?>? _motion;
    private long _pace;
    private long _replayingTo;
    private bool _isHeldBack;
    private bool _isListening;
    private Stop? _eventStop;
    private Switched? _lastSwitch;
    private Switched? _switchBefore;

    public Debugger(Recording recording)
    {
        Recording = recording;
        recording.Rebooting += () => (_lastSwitch, _switchBefore) = (null, null);
        recording.Happened += Observe;
    }

    public Recording Recording { get; }

    public Stops Stops { get; } = new();

    public bool IsMoving => _motion is not null;

    /// <summary>Whether the state is only one that a replay passes through, and not worth showing.</summary>
    public bool IsRewinding { get; private set; }

    /// <summary>How far the present replay has come, from 0 to 1.</summary>
    public double Progress => _replayingTo > 0 ? Math.Min(1, (double)Cycle / _replayingTo) : 0;

    /// <summary>Null while moving.</summary>
    public Stop? LastStop { get; private set; } = new(StopCause.Paused);

    private Kernel Kernel => Recording.Kernel;

    private long Cycle => Recording.Cycle;

    private long TickLength => Kernel.Workload.CyclesPerTick;

    private long NextTick => ((Cycle / TickLength) + 1) * TickLength;

    private long PreviousTick => (Cycle - 1) / TickLength * TickLength;

    /// <summary>The switch that gave the CPU to whoever had it during the last cycle.</summary>
    private Switched? PreviousSwitch => _lastSwitch?.Cycle < Cycle ? _lastSwitch : _switchBefore;

    private bool IsWaitingForInput => Kernel.IsIdleUntilInput && Cycle >= Recording.Furthest;

    public void Continue() => Begin(Forwards(long.MaxValue, isPaced: true));

    /// <summary>Goes back to the latest stop before now, or else to boot.</summary>
    public void ContinueBackwards() => Begin(Stops.IsEmpty ? Jump(0, new Stop(StopCause.Boot, "back at boot")) : Backwards(pid: null));

    /// <summary>While the CPU is idle, an instruction's step goes to the next interrupt.</summary>
    public void Step(Stride stride) => Begin(stride switch
    {
        Stride.Instruction when Kernel.Current is not null => Forwards(Cycle + 1),
        Stride.Switch => ToNextSwitch(),
        _ => Forwards(NextTick),
    });

    public void StepBack(Stride stride) => Begin(stride switch
    {
        _ when Cycle == 0 => [new Stop(StopCause.Boot, "this is boot; there is nothing earlier")],
        Stride.Instruction when PreviousSwitch?.To is not null => Jump(Cycle - 1),
        Stride.Instruction => Jump(Math.Max(PreviousTick, PreviousSwitch?.Cycle ?? 0)),
        Stride.Tick => Jump(PreviousTick),
        _ => Jump(PreviousSwitch?.Cycle ?? 0),
    });

    /// <summary>Runs until one process has executed one instruction, however long it must wait for the CPU.</summary>
    public void Step(int pid) => Begin(OneInstructionOf(pid));

    /// <summary>Goes back to just before the last instruction that one process executed.</summary>
    public void StepBack(int pid) =>
        Begin(PreviousSwitch?.To?.Pid == pid ? Jump(Cycle - 1, new Stop(StopCause.Arrived, Pid: pid)) : Backwards(pid));

    /// <summary>Goes to a cycle in either direction, past any stop on the way.</summary>
    public void GoTo(long cycle) => Begin(Jump(Math.Max(cycle, 0)));

    public void Pause()
    {
        if (IsMoving)
        {
            Finish(new Stop(StopCause.Paused));
        }
    }

    /// <summary>
    /// Carries the motion on until it ends or the time is used. <see cref="Continue"/> also goes no further than the pace.
    /// </summary>
    public void Advance(TimeSpan budget, long paceCycle = long.MaxValue)
    {
        long start = Stopwatch.GetTimestamp();
        (_pace, _isHeldBack) = (paceCycle, false);
        while (_motion is not null && _motion.MoveNext())
        {
            if (_motion.Current is { } stop)
            {
                Finish(stop);
            }
            else if (_isHeldBack || Stopwatch.GetElapsedTime(start) >= budget)
            {
                return;
            }
        }
    }

    private void Begin(IEnumerable<Stop?> motion) => (_motion, LastStop, IsRewinding) = (motion.GetEnumerator(), null, false);

    private void Finish(Stop stop) => (_motion, LastStop, IsRewinding) = (null, stop, false);

    private void Observe(KernelEvent happened)
    {
        if (happened is Switched switched)
        {
            _switchBefore = _lastSwitch?.Cycle < switched.Cycle ? _lastSwitch : _switchBefore;
            _lastSwitch = switched;
        }

        _eventStop ??= _isListening ? Stops.At(happened) : null;
    }

    /// <summary>Runs to the next trap with the stops armed, and says whether that brought one.</summary>
    private Stop? RunArmed(long untilCycle)
    {
        Process? ran = Kernel.Current;
        Stops.Arm(Kernel.Machine);
        (_eventStop, _isListening) = (null, true);
        Trap trap = Recording.Step(Math.Min(untilCycle, Cycle + LongestRun));
        _isListening = false;
        return (trap.Vector == Vector.Watchpoint ? Stops.After(trap, ran!, Kernel) : null) ?? _eventStop ?? Stops.Before(Kernel.Current);
    }

    private Stop? Ending() => Kernel.Ending is { } ending ? new Stop(StopCause.End, EventText.Describe(ending)) : null;

    private IEnumerable<Stop?> Forwards(long target, bool isPaced = false)
    {
        while (Cycle < target)
        {
            _isHeldBack = isPaced && (Cycle >= _pace || IsWaitingForInput);
            yield return Ending() ?? (_isHeldBack ? null : RunArmed(isPaced ? _pace : target));
        }

        yield return Ending() ?? new Stop(StopCause.Arrived);
    }

    private IEnumerable<Stop?> ToNextSwitch()
    {
        for (Switched? last = _lastSwitch; ReferenceEquals(last, _lastSwitch);)
        {
            yield return Ending()
                ?? (IsWaitingForInput ? new Stop(StopCause.Paused, "nothing can run until there is input") : RunArmed(long.MaxValue));
        }

        yield return Ending() ?? new Stop(StopCause.Arrived);
    }

    private IEnumerable<Stop?> OneInstructionOf(int pid)
    {
        Process? process = Kernel.Find(pid);
        while (Kernel.Current != process && process is { IsAlive: true })
        {
            _isHeldBack = IsWaitingForInput;
            Stop? stop = Ending() ?? (_isHeldBack ? null : RunArmed(long.MaxValue));
            yield return stop is { Cause: StopCause.Breakpoint } && stop.Pid == pid ? null : stop;
        }

        Stop? after = Ending() ?? RunArmed(Cycle + 1);
        yield return after is { Cause: not StopCause.Breakpoint } ? after : Ending() ?? new Stop(StopCause.Arrived, Pid: pid);
    }

    private IEnumerable<Stop?> Jump(long target, Stop? arrival = null)
    {
        foreach (Stop? _ in Replay(target))
        {
            yield return null;
        }

        yield return (Cycle < target ? Ending() : null) ?? arrival ?? new Stop(StopCause.Arrived);
    }

    private IEnumerable<Stop?> Replay(long target)
    {
        (IsRewinding, _replayingTo) = (true, target);
        Stops.Disarm();
        if (target < Cycle)
        {
            Recording.Boot();
        }

        while (Cycle < target && Kernel.Ending is null)
        {
            Recording.Step(Math.Min(target, Cycle + LongestRun));
            yield return null;
        }
    }

    /// <summary>
    /// Finds the latest stop before now, or with a pid the last instruction of that process. Stops are slow to pass and the latest
    /// is usually near, so they are armed only in a window before now, and then in ever wider windows before that one.
    /// </summary>
    private IEnumerable<Stop?> Backwards(int? pid)
    {
        long origin = Cycle;
        (long Cycle, Stop Stop)? latest = null;
        for (long end = origin, width = FirstWindow; end > 0 && latest is null; end -= width, width *= WindowGrowth)
        {
            foreach (Stop? _ in Replay(Math.Max(end - width, 0)))
            {
                yield return null;
            }

            _replayingTo = end;
            latest = pid is null && Cycle == 0 && Stops.Before(Kernel.Current) is { } first ? (0, first) : null;
            while (Cycle < end && Kernel.Ending is null)
            {
                (int? ran, long before) = (Kernel.Current?.Pid, Cycle);
                Stop? stop = RunArmed(end);
                if (pid is not null)
                {
                    stop = ran == pid && Cycle > before ? new Stop(StopCause.Arrived, Pid: pid) : null;
                }

                // An instruction that was looked for is shown before it executes.
                long at = stop?.Cause is StopCause.Watchpoint or StopCause.Arrived ? Cycle - 1 : Cycle;
                latest = stop is not null && at < origin ? (at, stop) : latest;
                yield return null;
            }
        }

        foreach (Stop? stop in Jump(latest?.Cycle ?? 0, latest?.Stop ?? new Stop(StopCause.Boot, "back at boot: no earlier stop")))
        {
            yield return stop;
        }
    }
}
