using MiniKernel.Analysis;
using MiniKernel.Boot;
using MiniKernel.Programs.Text;
using static MiniKernel.Tui.Reports.Analysis.AnalysisNotation;
using static MiniKernel.Tui.Reports.Layout.TextLayout;

namespace MiniKernel.Tui.Reports.Analysis;

/// <summary>The analysis as a student would hand it in: the set, each test with its working, the assumptions and the verdict.</summary>
internal static class AnalysisText
{
    /// <summary>Plain lines. All but a wide table's and the last, the verdict, fit in 78 columns.</summary>
    public static IReadOnlyList<string> Lines(AnalysisResult result)
    {
        IEnumerable<string>[] parts =
        [
            [$"{result.Workload.Name} under {result.Scheduler}"],
            TaskTable(result),
            Utilization(result),
            result.Demand is null ? [] : AnalysisDemand.Lines(result, result.Demand),
            AnalysisResponses.Lines(result),
            Deadlock(result),
            Section("Assumptions", AnalysisVerdict.Assumptions(result).SelectMany(assumption => Wrap($"- {assumption}", 2, 4))),
        ];
        IEnumerable<string> working = parts.Select(part => part.ToList()).Where(part => part.Count > 0).SelectMany(part => part.Append(""));
        return [.. working.Append(AnalysisVerdict.Sentence(result)).Select(PlainText.Line)];
    }

    private static IEnumerable<string> TaskTable(AnalysisResult result)
    {
        bool hasOffsets = result.Workload.Processes.Any(process => process.Arrival > 0);
        bool hasResponses = result.Processes.Any(process => process.Response is not null);
        (string Title, Func<ProcessResult, object?> Value, bool Shown)[] columns =
        [
            ("process", process => Label(process.Member), true),
            ("priority", process => process.Member.Spec.Priority, result.Scheduler == "fp"),
            ("offset", process => process.Member.Spec.Arrival, hasOffsets),
            ("C", process => process.Member.Spec.Budget, true),
            ("T", process => process.Member.Spec.Period, true),
            ("D", process => process.Member.Spec.RelativeDeadline, true),
            ("C/T", process => process.Member.Spec is { Wcet: { } c, Period: { } t } ? Decimal(new Ratio(c, t)) : null, true),
            ("B", process => process.Response?.BlockingTerm, result.Processes.Any(process => process.Response?.Blocking.Time > 0)),
            ("worst R", process => WorstResponse(process.Response), hasResponses),
            ("in time", process => InTime(process.Verdict), hasResponses),
        ];
        columns = [.. columns.Where(column => column.Shown)];
        return Table([
            [.. columns.Select(column => column.Title)],
            .. result.Processes.Select(process => columns.Select(column => $"{column.Value(process) ?? "-"}").ToArray()),
        ]);
    }

    private static string? WorstResponse(Response? response) => response switch
    {
        null => null,
        { Worst: { } worst } => $"{worst}",
        { UpperBound: { } bound } => $"<= {Whole(bound)}",
        { Obstacle: Obstacle.Limit } => "unknown",
        _ => "no bound",
    };

    private static string InTime(Verdict verdict) => verdict switch
    {
        Verdict.NoDeadlines => "-",
        Verdict.Schedulable => "yes",
        Verdict.Unschedulable => "NO",
        Verdict.NotGuaranteed => "not sure",
        _ => "unknown",
    };

    private static IEnumerable<string> Utilization(AnalysisResult result)
    {
        UtilizationTests load = result.Load;
        if (load.Hyperperiod is not { } hyperperiod)
        {
            return [];
        }

        ProcessSpec[] periodic = [.. result.Workload.Processes.Where(process => process.IsPeriodic)];
        Ratio exact = load.Utilization.Reduced();
        string fraction = exact.Denominator > 1 && exact.Denominator < 1_000_000 && periodic.Length > 1
            ? $"{exact.Numerator}/{exact.Denominator} = "
            : "";
        List<string> lines =
        [
            $"U = {Series(periodic.Select(process => $"{process.Wcet}/{process.Period}"), " + ")} = {fraction}{Decimal(load.Utilization)}",
            load.Utilization.CompareToOne switch
            {
                > 0 => "U > 1: more work arrives than any policy can do.",
                0 => "U = 1 exactly, so the CPU is never idle. U <= 1 is necessary for every policy.",
                _ => "U <= 1, which is necessary for every policy.",
            },
            $"Hyperperiod = lcm({Series(periodic.Select(process => $"{process.Period}").Distinct(), ", ")}) = {Whole(hyperperiod)}",
        ];
        IEnumerable<string> section = Section("Utilization", lines.SelectMany(line => Wrap(line)));
        return result.Method == Method.ResponseTime ? [.. section, "", .. Bounds(load, periodic)] : section;
    }

    private static IEnumerable<string> Bounds(UtilizationTests load, ProcessSpec[] periodic)
    {
        string factors = Series(periodic.Select(process => $"(1 + {process.Wcet}/{process.Period})"), " ");
        string[] lines =
        [
            $"Liu-Layland: {load.Count}(2^(1/{load.Count}) - 1) = {load.LiuLaylandBound:0.0000}, "
                + $"and U is {(load.PassesLiuLayland ? "within" : "above")} it"
                + Outcome(load.PassesLiuLayland),
            $"Hyperbolic: {factors} = {Decimal(load.HyperbolicProduct, 2)} {(load.PassesHyperbolic ? "<=" : ">")} 2"
                + Outcome(load.PassesHyperbolic),
            load.BoundsApply ? "" : "Neither applies here: they need rate-monotonic priorities, "
                + "no deadline before its period, and no blocking.",
        ];
        return Section("Utilization bounds (sufficient only)", lines.SelectMany(line => Wrap(line)));

        string Outcome(bool passes) => !load.BoundsApply ? "." : passes ? ": passes." : ": proves nothing.";
    }

    private static IEnumerable<string> Deadlock(AnalysisResult result) => result.Deadlock.Count == 0 ? [] : Section("Possible deadlock",
    [
        .. result.Deadlock.Take(MostTerms)
            .SelectMany(wait => Wrap($"{Label(wait.Member)} asks for {wait.Wants} while it holds {wait.Holds}.")),
        .. Wrap("Each may wait for the next. Take the locks in one order, or use locking = \"ceiling\"."),
    ]);
}
