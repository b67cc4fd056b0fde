using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Tui.Debugging;

namespace MiniKernel.Tui.Gdb;

/// <summary>Starts the motions that gdb asks for, and words the stop reply that ends each.</summary>
internal sealed class GdbControl(Debugger debugger, GdbStops stops, Action<string> print)
{
    private const int Interrupted = 2, Trapped = 5;

    /// <summary>The motion that the client awaits, kept so that it can be begun again.</summary>
    private Action? _motion;

    private bool _isBackwards;
    private bool _hadEnded;
    private Signal? _signalAfterRewind;

    /// <summary>The death that the client was last told of, which the next forward motion lets happen.</summary>
    private long _toldOfDeathAt = -1;

    private int _stoppedPid;

    /// <summary>Whether the client has been told that the program is gone.</summary>
    public bool HasReportedExit { get; private set; }

    /// <summary>The thread of the last stop, or the nearest thing to it that is alive.</summary>
    public Process StoppedThread =>
        (Kernel.Find(_stoppedPid) is { IsAlive: true } stopped ? stopped : null)
        ?? Kernel.Current
        ?? Kernel.Processes.FirstOrDefault(process => process.IsAlive)
        ?? Kernel.Processes[0];

    private Kernel Kernel => debugger.Recording.Kernel;

    public string Stopped(int signal = Trapped, string reason = "") => $"T{signal:x2}{reason}thread:{_stoppedPid = StoppedThread.Pid:x};";

    /// <param name="isBackwards">Which way.</param>
    /// <param name="stepping">The thread to step by one instruction; null continues.</param>
    /// <returns>The stop reply, if there is one at once.</returns>
    public string? Resume(bool isBackwards, int? stepping)
    {
        // A step that was pre-empted may have left another thread on a breakpoint, which gdb has not heard of.
        if (!isBackwards && stepping is null && Kernel.Current != StoppedThread && debugger.Stops.Before(Kernel.Current) is { } hit)
        {
            return Reply(hit);
        }

        _motion = (isBackwards, stepping) switch
        {
            (false, null) => debugger.Continue,
            (true, null) => debugger.ContinueBackwards,
            (false, int pid) => () => debugger.Step(pid),
            (true, int pid) => () => debugger.StepBack(pid),
        };
        (_isBackwards, _hadEnded) = (isBackwards, Kernel.Ending is not null);
        _toldOfDeathAt = isBackwards ? -1 : _toldOfDeathAt;
        _motion();
        return null;
    }

    /// <summary>The stop reply, once the awaited motion is over.</summary>
    public string? Finished()
    {
        if (_motion is null || debugger.LastStop is not { } stop)
        {
            return null;
        }

        string? reply = _signalAfterRewind is { } signal ? Stopped(GdbSignal(signal)) : null;
        _signalAfterRewind = null;
        reply ??= stop.Event is Exited { Status.Signal: not Signal.None } death ? Death(death, stop) : Reply(stop);
        _motion = reply is null ? _motion : null;
        return reply;
    }

    /// <summary>Some of gdb's signal numbers are not Linux's.</summary>
    private static int GdbSignal(Signal signal) => signal switch
    {
        Signal.SIGBUS => 10,
        Signal.SIGSYS => 12,
        Signal.SIGUSR1 => 30,
        Signal.SIGUSR2 => 31,
        Signal.SIGIO => 23,
        Signal.SIGPWR => 32,
        _ => (int)signal,
    };

    /// <summary>gdb wants to see a process before a signal kills it. The kernel has killed it already, so go back one cycle.</summary>
    private string? Death(Exited death, Stop stop)
    {
        if (_isBackwards || death.Cycle == _toldOfDeathAt)
        {
            _motion!();
            return null;
        }

        print(stop.Text);
        (_toldOfDeathAt, _stoppedPid) = (death.Cycle, death.Process.Pid);
        _signalAfterRewind = death.Status.Signal;
        debugger.GoTo(death.Cycle - 1);
        return null;
    }

    private string Reply(Stop stop)
    {
        _stoppedPid = stop.Pid ?? Kernel.Current?.Pid ?? _stoppedPid;
        switch (stop.Cause)
        {
            case StopCause.End when Kernel.Ending!.Cause == EndCause.AllExited || _hadEnded:
                HasReportedExit = true;

                // One that is blocked for good or out of time never exited: the end of the run kills it.
                ExitStatus exit = Kernel.Processes[0].Exit ?? new ExitStatus(0, Signal.SIGKILL);
                return exit.Signal == Signal.None ? $"W{exit.Code:x2}" : $"X{GdbSignal(exit.Signal):x2}";
            case StopCause.End:
                print(stop.Text);
                return Stopped(reason: "replaylog:end;");
            case StopCause.Boot:
                return Stopped(reason: "replaylog:begin;");
            case StopCause.Breakpoint when stops.HasBreakpointAt(StoppedThread.Registers.Eip):
                return Stopped(reason: "swbreak:;");
            case StopCause.Watchpoint when stop.Watch is { Range: var range } watch && stops.Owns(watch):
                return Stopped(reason: $"{(!range.OnRead ? "watch" : range.OnWrite ? "awatch" : "rwatch")}:{range.Address:x};");
            case StopCause.Arrived:
                return Stopped();
            default:
                print(stop.Text);
                return Stopped(Interrupted);
        }
    }
}
