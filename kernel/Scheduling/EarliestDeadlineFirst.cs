namespace MiniKernel.Scheduling;

/// <summary>The job that is due soonest runs. If any policy meets every deadline on one CPU, this one does.</summary>
internal sealed class EarliestDeadlineFirst() : RankedScheduler("deadline")
{
    protected override long? Rank(IProcess process) => process.Period is null ? null : process.Deadline;

    protected override Choice Choose(IProcess best, IProcess? running) =>
        running is not null && running != best && Rank(running) == Rank(best)
            ? new Choice(running, $"deadline {running.Deadline} ties with {best}'s; the running job stays")
            : base.Choose(best, running);
}
