using MiniKernel.Boot;
using static MiniKernel.Analysis.BlockingTerms;

namespace MiniKernel.Analysis;

/// <summary>Decides, without running it, whether a workload meets its deadlines.</summary>
public static class Schedulability
{
    /// <summary>The share of the CPU that the periodic processes ask for; 0 if there are none.</summary>
    public static double Utilization(Workload workload) => new UtilizationTests(workload).Utilization.ToDouble();

    /// <summary>Any name is accepted: of a policy that is not built in, only overload can be told.</summary>
    public static AnalysisResult Analyze(Workload workload, string scheduler)
    {
        Member[] members = [.. workload.Processes.Select((process, index) => new Member(index + 1, process))];
        var result = new AnalysisResult(workload, scheduler == "rms-cs2106" ? "rms" : scheduler, scheduler, new UtilizationTests(workload))
        {
            Processes = [.. members.Select(member =>
                new ProcessResult(member, HasDeadline(member) ? Verdict.Undecided : Verdict.NoDeadlines))],
            Deadlock = workload.Locking == Locking.Ceiling ? [] : LockOrder.FindCycle(members),
        };
        var effort = new Effort(Effort.ForAnalysis);
        result = result.Scheduler switch
        {
            _ when !members.Any(HasDeadline) => result,
            "rms" => FixedPriorities(result, process => process.Period ?? Background, effort),
            "dm" => FixedPriorities(result, DeadlineRank, effort),
            "fp" => FixedPriorities(result, process => process.Priority, effort),
            "edf" when result.Deadlock.Count > 0 || (workload.Locking == Locking.None && ShareALock(members.Where(IsPeriodic), members)) =>
                AnyOrder(result, Verdict.NotGuaranteed, effort),
            "edf" => EarliestDeadlineFirst(result, effort),
            "linux" or "fifo" or "sjf" or "srtf" or "rr" or "mlfq" => AnyOrder(result, Verdict.Undecided, effort),
            _ => result,
        };

        // No policy can save a CPU that is asked for more than all its time, or a job that is longer than its deadline.
        ProcessResult[] processes =
        [
            .. result.Processes.Select(process =>
                process.Member.Spec.Budget > process.Member.Spec.RelativeDeadline
                    ? process with { Verdict = Verdict.Unschedulable }
                    : process),
        ];
        Verdict whole = result.Load.Utilization.CompareToOne > 0 ? Verdict.Unschedulable
            : result.Deadlock.Count > 0 ? Verdict.NotGuaranteed
            : Verdict.NoDeadlines;
        return result with { Processes = processes, Verdict = processes.Select(process => process.Verdict).Append(whole).Max() };
    }

    private static AnalysisResult FixedPriorities(AnalysisResult result, Func<ProcessSpec, long> rank, Effort effort)
    {
        Member[] order = [.. result.Processes.Select(process => process.Member).OrderBy(member => rank(member.Spec))];
        var locks = new BlockingTerms(order, result.Workload.Locking, rank, effort);
        var test = new ResponseTimes(order, result.Deadlock.Count > 0, effort);
        var processes = new List<ProcessResult>();
        for (int level = 0; level < order.Length; level++)
        {
            (int last, Blocking? blocking) = locks.At(level);
            ProcessResult process = test.Judge(level, last, blocking, TakesTurns(order, level, rank));

            // Aborting the late jobs of a more urgent process leaves more time than the test has counted.
            bool relieved = result.Workload.OnMiss == OnMiss.Abort && processes.Any(above => above.Verdict > Verdict.Schedulable);
            bool overstated = relieved && process.Verdict == Verdict.Unschedulable;
            processes.Add(overstated ? process with { Verdict = Verdict.NotGuaranteed } : process);
        }

        ProcessSpec[] top = [.. order.Take(result.Load.Count).Select(member => member.Spec)];
        result.Load.BoundsApply = top.All(process => process.RelativeDeadline >= process.Period)
            && top.Zip(top.Skip(1)).All(pair => pair.First.Period <= pair.Second.Period)
            && !ShareALock(order.Where(IsPeriodic), order)
            && processes.Take(top.Length).All(process => process.Response!.Blocking.Time == 0);
        return result with { Method = Method.ResponseTime, Processes = processes };
    }

    private static AnalysisResult EarliestDeadlineFirst(AnalysisResult result, Effort effort)
    {
        Member[] order = [.. result.Processes.Select(process => process.Member).OrderBy(member => DeadlineRank(member.Spec))];
        Member[] periodic = order[..result.Load.Count];
        var locks = new BlockingTerms(order, result.Workload.Locking, DeadlineRank, effort);
        DemandResult? demand = periodic.Length > 0 ? ProcessorDemand.Test(periodic, result.Load.Utilization, locks, effort) : null;
        bool startTogether = periodic.All(member => member.Spec.Arrival == periodic[0].Spec.Arrival);
        Verdict verdict = demand switch
        {
            _ when result.Load.Utilization.CompareToOne > 0 => Verdict.Unschedulable,
            { Proof: DemandProof.Limit } => Verdict.Undecided,
            { Failure: { } failure } when failure.Demand > failure.Time && startTogether => Verdict.Unschedulable,
            { Failure: not null } => Verdict.NotGuaranteed,
            _ => Verdict.Schedulable,
        };

        var background = new ResponseTimes(order, mayDeadlock: false, effort);
        IEnumerable<ProcessResult> processes = order.Select((member, level) =>
            IsPeriodic(member)
                ? new ProcessResult(member, verdict)
                : background.Judge(level, order.Length - 1, Blocking.None, TakesTurns(order, level, DeadlineRank)));
        return result with { Method = Method.Demand, Demand = demand, Processes = [.. processes.OrderBy(process => process.Member.Pid)] };
    }

    private static AnalysisResult AnyOrder(AnalysisResult result, Verdict onFailure, Effort effort)
    {
        Member[] members = [.. result.Processes.Select(process => process.Member)];
        var test = new ResponseTimes(members, result.Deadlock.Count > 0, effort);
        IEnumerable<ProcessResult> processes = members
            .Select((_, index) => test.Judge(index, members.Length - 1, Blocking.None, takesTurns: true))
            .Select(process => process.Verdict > Verdict.Undecided ? process with { Verdict = onFailure } : process);
        return result with { Method = Method.AnyOrder, Processes = [.. processes] };
    }

    /// <summary>Whether it shares the idle time with another. Those who do are at the end of the order.</summary>
    private static bool TakesTurns(Member[] order, int level, Func<ProcessSpec, long> rank) =>
        rank(order[level].Spec) == Background && order.Length > 1 && rank(order[^2].Spec) == Background;

    private static bool ShareALock(IEnumerable<Member> some, Member[] all)
    {
        ILookup<string, Member> users = all
            .SelectMany(member => member.Spec.Sections.Select(section => (section.Lock, Member: member)).DistinctBy(use => use.Lock))
            .ToLookup(use => use.Lock, use => use.Member);
        return some.Any(member => member.Spec.Sections.Any(section => users[section.Lock].Count() > 1));
    }

    private static long DeadlineRank(ProcessSpec process) => process.IsPeriodic ? process.RelativeDeadline!.Value : Background;

    private static bool IsPeriodic(Member member) => member.Spec.IsPeriodic;

    private static bool HasDeadline(Member member) => member.Spec.RelativeDeadline is not null;
}
