using MiniKernel.Analysis;
using MiniKernel.Boot;
using static MiniKernel.Tui.Reports.Analysis.AnalysisNotation;
using static MiniKernel.Tui.Reports.Layout.TextLayout;

namespace MiniKernel.Tui.Reports.Analysis;

/// <summary>Writes out response-time analysis, iteration by iteration.</summary>
internal static class AnalysisResponses
{
    private const int MostProcesses = 50;
    private const string AnyOrder = "in any order (sufficient only)";

    public static IEnumerable<string> Lines(AnalysisResult result)
    {
        ProcessResult[] analysed =
            [.. result.Processes.Where(process => process is { Response: not null, Verdict: not Verdict.NoDeadlines })];
        if (analysed.Length == 0)
        {
            return [];
        }

        HashSet<int> shown =
            [.. analysed.OrderByDescending(process => process.Verdict).Take(MostProcesses).Select(process => process.Member.Pid)];
        bool hasBlocking = analysed.Any(process => process.Response!.Blocking.Time > 0);
        (string title, string idea) = result.Method switch
        {
            Method.ResponseTime => ("from the critical instant", "A job is slowest when all the more urgent ones are released with it."),
            Method.Demand => ("in the idle time (sufficient only)", "A process with no period may have to wait for all the others."),
            _ when result.Scheduler == "edf" =>
                (AnyOrder, "The demand test does not hold for these locks, but no job can do worse than come last."),
            _ => (AnyOrder, $"There is no exact test for {result.Scheduler}, but no job can do worse than come last."),
        };
        string rivals = result.Method == Method.ResponseTime ? "the more urgent" : "all other";
        return Section($"Response times {title}",
        [
            .. Wrap(idea),
            $"    R = C + {(hasBlocking ? "B + " : "")}the sum of ceil(R/Tj)*Cj over {rivals} processes j",
            "  Start from one job of each, and repeat until R stays the same.",
            .. analysed.Where(process => shown.Contains(process.Member.Pid))
                .SelectMany(process => Working(process.Member, process.Response!)),
            .. Wrap(analysed.Length > shown.Count ? $"The working of {analysed.Length - shown.Count} more processes is left out." : ""),
        ]);
    }

    private static IEnumerable<string> Working(Member member, Response response)
    {
        ProcessSpec process = member.Spec;
        IEnumerable<string> steps =
        [
            .. Blocking(response.Blocking),
            .. response.Jobs.SelectMany((job, index) =>
                index == 0 ? FirstJob(process, response, job) : LaterJob(job, response.Jobs[index - 1])),
            Conclusion(process, response),
        ];
        return ["", $"  {Label(member)}", .. steps.SelectMany(step => Wrap(step, 4, 6))];
    }

    private static IEnumerable<string> Blocking(Blocking blocking)
    {
        if (blocking.Inversion is { } holder)
        {
            yield return $"Priority inversion: with no locking protocol, a lock can stay with a process as low as {Label(holder)} "
                + "while those in between run. The sections set no bound on that, so all of them count as more urgent.";
        }
        else if (blocking.Time > 0)
        {
            string parts = Series(blocking.Holds.Select(hold => $"{hold.Length} (P{hold.Holder.Pid} holds {hold.Lock})"), " + ");
            yield return $"B = {parts}{(blocking.Holds.Count > 1 ? $" = {blocking.Time}" : "")}";
        }
    }

    private static IEnumerable<string> FirstJob(ProcessSpec process, Response response, JobResponse job)
    {
        ProcessSpec[] rivals = [.. response.Rivals.Select(rival => rival.Spec)];
        string own = response.Blocking.Time > 0 ? $"{process.Budget} + {response.Blocking.Time}" : $"{process.Budget}";
        if (rivals.Length == 0)
        {
            yield return response.Blocking.Time > 0 ? $"R = {own} = {job.End}" : $"R = {own}";
        }

        for (int step = 0; rivals.Length > 0 && step < job.Iterates.Count; step++)
        {
            IEnumerable<string> terms = rivals.Select(rival =>
                step > 0 && rival.IsPeriodic ? $"ceil({job.Iterates[step - 1]}/{rival.Period})*{rival.Wcet}" : $"{rival.Budget}");
            yield return $"R{step} = {own} + {Series(terms, " + ")} = {job.Iterates[step]}";
        }

        if (job.Settled && !IsComplete(job))
        {
            yield return $"... and so on, up to R = {job.End}";
        }

        if (response.Jobs.Count > 1)
        {
            yield return $"{job.End} > T = {process.Period}, so the next job starts late and may take longer. "
                + "Job k ends at w, found in the same way with k*C in place of C.";
        }
    }

    private static IEnumerable<string> LaterJob(JobResponse job, JobResponse previous)
    {
        if (job.Number > previous.Number + 1)
        {
            yield return "...";
        }

        string iterates = Series(job.Iterates.Select(iterate => $"{iterate}").Concat(IsComplete(job) ? [] : ["...", $"{job.End}"]), ", ");
        yield return $"job {job.Number}: w = {iterates}; R {(job.Settled ? "=" : ">=")} {job.End} - {job.Release} = {job.Time}";
    }

    private static bool IsComplete(JobResponse job) => job.Iterates is [.., var before, var last] && before == last;

    private static string Conclusion(ProcessSpec process, Response response) => response.Obstacle switch
    {
        Obstacle.Starved => "The processes that go first can use the whole CPU, so R has no bound.",
        Obstacle.Overloaded => (response.First is { } first ? $"The first job has R = {Against(first, process)}. " : "")
            + "Together with those that go first it needs more than the whole CPU, so later responses grow without bound.",
        Obstacle.Endless when process.Budget is null => "It has no length, so R has no bound.",
        Obstacle.Endless =>
            $"{Label(response.Rivals.First(rival => rival.Spec.Budget is null))} may go first and has no length, so R has no bound.",
        Obstacle.Deadlock => "A deadlock is possible, so R has no bound.",
        Obstacle.Limit => $"The limit on effort was reached after {response.JobsExamined} jobs, so the worst R is not known. "
            + (response.Jobs.Count > 0 ? $"It is at least {Against(response.Jobs.Max(job => job.Time), process)}" : "")
            + (response.UpperBound is { } bound ? $", and at most (B + C + the sum of Cj) / (1 - the sum of Cj/Tj) = {Whole(bound)}." : ""),
        _ when response.JobsExamined > 1 =>
            $"The worst of the {response.JobsExamined} jobs in the busy period has R = {Against(response.Worst!.Value, process)}.",
        _ => $"{Against(response.Worst!.Value, process)}: {(response.Worst <= process.RelativeDeadline ? "in time" : "late")}.",
    };

    private static string Against(long time, ProcessSpec process) =>
        $"{time} {(time <= process.RelativeDeadline ? "<=" : ">")} D = {process.RelativeDeadline}";
}
