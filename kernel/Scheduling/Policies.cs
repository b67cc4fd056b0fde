namespace MiniKernel.Scheduling;

/// <summary>The built-in policies.</summary>
public static class Policies
{
    public static IReadOnlyList<Policy> All { get; } =
    [
        new("linux", "Linux 2.6's O(1): 140 priority queues, active and expired", context => new Linux(context))
        {
            Trace = TraceStyle.Linux,
        },
        new("rms", "Rate-monotonic: the shortest period runs", _ => new RateMonotonic())
        {
            Trace = TraceStyle.EveryTick,
            PreemptionLevel = ByPeriod,
        },
        new("rms-cs2106", "Rate-monotonic as CS2106 prints it: pre-empted jobs resume first", _ => new CourseRateMonotonic())
        {
            Trace = TraceStyle.EveryTick,
            PreemptionLevel = ByPeriod,
            DropsLateReleases = true,
        },
        new("dm", "Deadline-monotonic: the shortest relative deadline runs", _ => new DeadlineMonotonic())
        {
            Trace = TraceStyle.EveryTick,
            PreemptionLevel = ByRelativeDeadline,
        },
        new("fp", "Fixed priority: the lowest priority number runs", _ => new FixedPriority())
        {
            Trace = TraceStyle.EveryTick,
        },
        new("edf", "Earliest deadline first: the job that is due soonest runs", _ => new EarliestDeadlineFirst())
        {
            Trace = TraceStyle.EveryTick,
            PreemptionLevel = ByRelativeDeadline,
        },
        new("fifo", "First in, first out: each job runs to its end", _ => new FirstInFirstOut())
        {
            Trace = TraceStyle.Changes,
        },
        new("sjf", "Shortest job first, with no pre-emption", _ => new ShortestJobFirst())
        {
            Trace = TraceStyle.Changes,
        },
        new("srtf", "Shortest remaining time first: a shorter job pre-empts", _ => new ShortestRemainingTimeFirst())
        {
            Trace = TraceStyle.Changes,
        },
        new("rr", "Round robin: everyone in turn, for one quantum", context => new RoundRobin(context))
        {
            Trace = TraceStyle.Changes,
        },
        new("mlfq", "Multi-level feedback queue: using the CPU lowers your priority", context => new MultiLevelFeedback(context))
        {
            Trace = TraceStyle.Changes,
        },
    ];

    public static Policy? Find(string name) => All.FirstOrDefault(policy => policy.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static long ByPeriod(IProcess process) => process.Period ?? long.MaxValue;

    private static long ByRelativeDeadline(IProcess process) => process.Period is null ? long.MaxValue : process.RelativeDeadline!.Value;
}
