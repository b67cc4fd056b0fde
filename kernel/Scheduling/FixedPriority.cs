namespace MiniKernel.Scheduling;

/// <summary>The lowest priority number runs, periodic or not, for as long as it wants.</summary>
internal sealed class FixedPriority() : RankedScheduler("priority")
{
    protected override long? Rank(IProcess process) => process.Priority;
}
