using MiniKernel.Boot;

namespace MiniKernel.Analysis;

/// <summary>From the best news to the worst: a workload's verdict is the worst of its processes'.</summary>
public enum Verdict
{
    NoDeadlines,
    Schedulable,

    /// <summary>The policy has no test that settles it, or the limit on effort was reached.</summary>
    Undecided,

    /// <summary>A test that is only sufficient failed: the worst case misses a deadline, but this workload may never meet it.</summary>
    NotGuaranteed,
    Unschedulable,
}

public enum Method
{
    /// <summary>Nothing has a deadline, or nothing is known of the policy.</summary>
    None,

    /// <summary>Response times from the critical instant, under fixed priorities.</summary>
    ResponseTime,

    /// <summary>Processor demand, under earliest deadline first.</summary>
    Demand,

    /// <summary>Response times if each process always came last. They hold for any policy that never idles while a job waits.</summary>
    AnyOrder,
}

/// <summary>A process and its pid.</summary>
public sealed record Member(int Pid, ProcessSpec Spec);

/// <summary>Whether a workload meets its deadlines under a policy, with the working.</summary>
/// <param name="Workload">What was analysed.</param>
/// <param name="Scheduler">The policy that was analysed, which for <c>rms-cs2106</c> is <c>rms</c>.</param>
/// <param name="SchedulerAsked">The policy that the caller named.</param>
/// <param name="Load">The utilization and the quick tests on it.</param>
public sealed record AnalysisResult(Workload Workload, string Scheduler, string SchedulerAsked, UtilizationTests Load)
{
    public Method Method { get; init; }

    public Verdict Verdict { get; init; }

    /// <summary>Most urgent first under fixed priorities, else by pid.</summary>
    public IReadOnlyList<ProcessResult> Processes { get; init; } = [];

    public DemandResult? Demand { get; init; }

    /// <summary>A cycle of waits that the sections allow; empty if there is none.</summary>
    public IReadOnlyList<LockWait> Deadlock { get; init; } = [];

    /// <summary>Whether no deadline can be missed. Anything less is a no for a script.</summary>
    public bool Passes => Verdict is Verdict.Schedulable or Verdict.NoDeadlines;
}

public sealed record ProcessResult(Member Member, Verdict Verdict, Response? Response = null);

/// <summary>A process asks for one lock while it holds another.</summary>
public sealed record LockWait(Member Member, string Holds, string Wants);
