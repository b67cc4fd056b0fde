using System.Numerics;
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

/// <summary>Why a response time is missing.</summary>
public enum Obstacle
{
    None,

    /// <summary>The processes that go first use the whole CPU.</summary>
    Starved,

    /// <summary>With them it needs more than the whole CPU, so each job is later than the last.</summary>
    Overloaded,

    /// <summary>It, or a process that may go first, has no length.</summary>
    Endless,
    Deadlock,

    /// <summary>There is a bound, but finding it would take too long.</summary>
    Limit,
}

/// <summary>The response-time analysis of one process.</summary>
/// <param name="Rivals">The processes that may run while it waits.</param>
/// <param name="Blocking">How long less urgent processes can hold it up.</param>
public sealed record Response(IEnumerable<Member> Rivals, Blocking Blocking)
{
    public Obstacle Obstacle { get; init; }

    public long? First { get; init; }

    public long? Worst { get; init; }

    /// <summary>The first few jobs of the busy period, and the worst of those examined.</summary>
    public IReadOnlyList<JobResponse> Jobs { get; init; } = [];

    public long JobsExamined { get; init; }

    /// <summary>When the limit was reached, a response that no job exceeds.</summary>
    public BigInteger? UpperBound { get; init; }
}

/// <summary>One job of a busy period that starts at 0.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Release">When it is released.</param>
/// <param name="Iterates">The first steps of the iteration. If they are all there, the last two are equal.</param>
/// <param name="End">When it ends; if the iteration has not settled, a time before which it cannot.</param>
/// <param name="Settled">Whether the iteration reached its fixed point.</param>
public sealed record JobResponse(long Number, long Release, IReadOnlyList<long> Iterates, long End, bool Settled)
{
    public long Time => End - Release;
}

/// <summary>A blocking term, as the sum of its parts.</summary>
public sealed record Blocking(IReadOnlyList<Hold> Holds)
{
    internal static Blocking None { get; } = new([]);

    public long Time { get; } = Holds.Sum(hold => hold.Length);

    /// <summary>With no protocol: the less urgent holder whose delay by others has made them all count as rivals.</summary>
    public Member? Inversion { get; init; }
}

/// <summary>A stretch of CPU time over which a process holds a lock, or several that overlap it.</summary>
public sealed record Hold(Member Holder, string Lock, long Length);

public sealed record LockWait(Member Member, string Holds, string Wants);

/// <summary>What settled the processor-demand test.</summary>
public enum DemandProof
{
    Utilization,
    Density,

    /// <summary>Every deadline up to the horizon, or up to the first that fails.</summary>
    EveryDeadline,

    /// <summary>Zhang and Burns's quick processor-demand analysis.</summary>
    Qpa,

    /// <summary>The remainders of t by the periods, when utilization is exactly 1.</summary>
    Remainders,

    /// <summary>Nothing did: the limit on effort was reached.</summary>
    Limit,
}

/// <summary>The processor-demand test.</summary>
/// <param name="Proof">What settled it.</param>
/// <param name="Density">The sum of wcet / min(deadline, period).</param>
public sealed record DemandResult(DemandProof Proof, Ratio Density)
{
    /// <summary>If demand ever exceeds the time available, it does so by then.</summary>
    public BigInteger Horizon { get; init; }

    /// <summary>The first few points that were checked.</summary>
    public IReadOnlyList<DemandPoint> Points { get; init; } = [];

    public long PointsChecked { get; init; }

    public DemandPoint? Failure { get; init; }
}

/// <summary>The CPU time needed by the jobs that are released and due within an interval.</summary>
public sealed record DemandPoint(BigInteger Time, BigInteger Demand, long Blocking)
{
    public bool Fits => Demand + Blocking <= Time;
}
