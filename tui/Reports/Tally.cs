using MiniKernel.Events;

namespace MiniKernel.Tui.Reports;

/// <summary>The totals of a run that no one process's accounts hold.</summary>
internal sealed class Tally
{
    private long? _busySince;

    public long BusyCycles { get; private set; }

    public long Preemptions { get; private set; }

    public long Misses { get; private set; }

    public Missed? FirstMiss { get; private set; }

    public Deadlocked? Deadlock { get; private set; }

    /// <summary>The ms of CPU that dropped releases would have needed.</summary>
    public double DroppedWork { get; private set; }

    /// <summary>The ms of CPU that aborted jobs of periodic processes still needed.</summary>
    public double AbortedWork { get; private set; }

    public bool HasOutput { get; private set; }

    /// <summary>Busy time over elapsed time.</summary>
    public double Utilization(Kernel kernel) => (double)BusyCycles / Math.Max(kernel.Machine.Cycles, 1);

    public void Observe(KernelEvent happened)
    {
        switch (happened)
        {
            case Switched change:
                Preemptions += change.Departure == Departure.Preempted ? 1 : 0;
                CountBusyTime(change.Cycle, staysBusy: change.To is not null);
                break;
            case Ended:
                CountBusyTime(happened.Cycle, staysBusy: _busySince is not null);
                break;
            case Missed miss:
                Misses++;
                FirstMiss ??= miss;
                AbortedWork += miss is { IsAborted: true, Process.Period: not null, Remaining: { } left } ? left : 0;
                break;
            case ReleaseDropped drop:
                DroppedWork += drop.Process.Budget!.Value;
                break;
            case Deadlocked deadlock:
                Deadlock ??= deadlock;
                break;
            case Printed:
                HasOutput = true;
                break;
        }
    }

    private void CountBusyTime(long now, bool staysBusy)
    {
        BusyCycles += now - _busySince ?? 0;
        _busySince = staysBusy ? now : null;
    }
}
