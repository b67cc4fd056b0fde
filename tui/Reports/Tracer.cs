using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Scheduling;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports;

/// <summary>Makes the lines of the course's trace format from events.</summary>
/// <param name="workload">What runs.</param>
/// <param name="policy">It decides the style.</param>
/// <param name="line">Takes each "Time:" line, and the cycle that it tells of.</param>
/// <param name="banner">Takes each banner.</param>
internal sealed class Tracer(Workload workload, Policy policy, Action<long, string> line, Action<string> banner)
{
    private const string Idle = "---";

    private readonly TraceStyle _style = policy.Trace ?? (workload.IsPeriodic ? TraceStyle.EveryTick : TraceStyle.Changes);
    private readonly Times _times = new(workload);
    private bool _hasPreempted;

    /// <summary>An idle line is held back until some time has passed, so that none ends a trace or lasts no time.</summary>
    private long? _idleSince = 0;

    public void Observe(KernelEvent happened)
    {
        if (_style == TraceStyle.EveryTick)
        {
            ObserveTicks(happened);
        }
        else
        {
            ObserveChanges(happened);
        }
    }

    private void ObserveTicks(KernelEvent happened)
    {
        if (happened is Ticked tick)
        {
            _hasPreempted = false;
            Write(tick.Cycle, tick.Running switch
            {
                null => Idle,
                { Deadline: { } deadline } late when tick.Now >= deadline => $"!! {late} Deadline: {deadline} !!",
                { Deadline: { } deadline } running => $"{running} Deadline: {deadline}",
                var running => $"{running}",
            });
        }
        else if (happened is Switched { Departure: Departure.Preempted } && !_hasPreempted)
        {
            _hasPreempted = true;
            banner("--- PRE-EMPTION ---");
        }
    }

    private void ObserveChanges(KernelEvent happened)
    {
        if (happened.Cycle > _idleSince)
        {
            Write(_idleSince.Value, Idle);
            _idleSince = null;
        }

        if (happened is ListsSwapped)
        {
            banner("***** SWAPPED LISTS *****");
        }

        if (happened is Switched change)
        {
            _idleSince = change.To is null ? change.Cycle : null;
            if (change.To is { } next)
            {
                Write(change.Cycle, _style == TraceStyle.Linux ? WithQuantum(next) : $"{next}");
            }
        }
    }

    private string WithQuantum(Process process) =>
        $"Process: {process.Pid} Prio Level: {process.Priority} Quantum : {workload.Tuning.LinuxQuantum(process.Priority)}";

    private void Write(long cycle, string text) => line(cycle, $"Time: {_times.Text(cycle)} {text}");
}
