using MiniKernel.Analysis;
using MiniKernel.Boot;
using static MiniKernel.Tui.Reports.Analysis.AnalysisNotation;

namespace MiniKernel.Tui.Reports.Analysis;

/// <summary>What an analysis concludes and what it took for granted, in words that the text and the JSON share.</summary>
internal static class AnalysisVerdict
{
    public static string Sentence(AnalysisResult result)
    {
        string under = $"under {result.Scheduler}";
        return result.Verdict switch
        {
            Verdict.NoDeadlines => "No process has a period or a deadline, so there is no deadline to miss.",
            Verdict.Schedulable => $"Schedulable {under}: every job meets its deadline.",
            Verdict.Unschedulable => $"Not schedulable {under}: {Cause(result)}.",
            Verdict.NotGuaranteed when result.Deadlock.Count > 0 => $"Not guaranteed {under}: a deadlock is possible.",
            Verdict.NotGuaranteed => $"Not guaranteed {under}: {Cause(result)}.",
            _ when result.Method is Method.None or Method.AnyOrder =>
                $"Undecided {under}: it has no exact test, so run it, or analyze under rms or edf.",
            _ => $"Undecided {under}: the exact test would take more than the limit on effort.",
        };
    }

    public static IEnumerable<string> Assumptions(AnalysisResult result)
    {
        Workload workload = result.Workload;
        if (workload.TimeScale > 1)
        {
            yield return $"All times are scaled: they are the file's, multiplied by {workload.TimeScale}.";
        }

        if (result.Method == Method.None)
        {
            yield break;
        }

        if (result.SchedulerAsked != result.Scheduler)
        {
            yield return $"This is the analysis of {result.Scheduler}. {result.SchedulerAsked} can resume a longer period first and drop "
                + "releases, so its run may differ.";
        }

        yield return "One CPU, and switches take no time. "
            + "Each job needs its full C and waits for nothing but the CPU and its sections' locks.";
        if (workload.Processes.DistinctBy(process => process.Arrival).Count() > 1)
        {
            yield return "Offsets are ignored: all processes are released together, which is the worst case. "
                + "The offsets may avoid it, so the tests are sufficient only.";
        }

        if (workload.Processes.Any(process => process.Sections.Count > 0))
        {
            yield return $"With locking = {workload.Locking.ToString().ToLowerInvariant()}, each lock is taken at the worst moment, "
                + "so the tests are sufficient only.";
        }

        if (workload.Processes.Any(process => !process.IsPeriodic))
        {
            yield return result.Method == Method.AnyOrder || result.Scheduler == "fp"
                ? "A process with no period delays others once, by its length; with no length it may run for ever."
                : "Processes with no period share the time that the periodic ones leave.";
        }

        if (workload.OnMiss == OnMiss.Abort && !result.Passes)
        {
            yield return "Responses are those of late jobs that run on. With on_miss = abort they end at the deadline instead, "
                + "which is still a miss but leaves the others more time.";
        }
    }

    private static string Cause(AnalysisResult result)
    {
        ProcessResult? culprit = result.Processes.FirstOrDefault(process => process.Verdict == result.Verdict);
        if (result.Load.Utilization.CompareToOne > 0)
        {
            string victim = result.Method == Method.ResponseTime && culprit is not null
                ? $", and {Label(culprit.Member)} misses deadlines"
                : "";
            return $"utilization is {Decimal(result.Load.Utilization)}, above 1{victim}";
        }

        if (result.Demand?.Failure is { } failure)
        {
            return $"{Whole(failure.Demand + failure.Blocking)} ms of work can fall due within {Whole(failure.Time)} ms";
        }

        (string name, ProcessSpec process) = (Label(culprit!.Member), culprit.Member.Spec);
        return culprit.Response switch
        {
            _ when process.Budget > process.RelativeDeadline =>
                $"{name} needs {process.Budget} ms, more than its deadline of {process.RelativeDeadline}",
            { Obstacle: Obstacle.None or Obstacle.Limit, Jobs: [_, ..] jobs } response =>
                $"{(response.Blocking.Inversion is null ? "" : "through priority inversion, ")}{name} "
                + $"{(result.Verdict == Verdict.Unschedulable ? "takes" : "may take")} {jobs.Max(job => job.Time)} ms"
                + $"{(response.Worst is null ? " or more" : "")}, past its deadline of {process.RelativeDeadline}",
            _ => $"the response time of {name} has no bound",
        };
    }
}
