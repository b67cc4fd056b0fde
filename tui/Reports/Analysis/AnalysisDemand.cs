using MiniKernel.Analysis;
using MiniKernel.Boot;
using static MiniKernel.Tui.Reports.Analysis.AnalysisNotation;
using static MiniKernel.Tui.Reports.Layout.TextLayout;

namespace MiniKernel.Tui.Reports.Analysis;

/// <summary>Writes out the processor-demand test, interval by interval.</summary>
internal static class AnalysisDemand
{
    public static IEnumerable<string> Lines(AnalysisResult result, DemandResult demand)
    {
        ProcessSpec[] periodic = [.. result.Workload.Processes.Where(process => process.IsPeriodic)];
        return Section("Processor demand", Steps(result, demand, periodic)
            .SelectMany(step => step.StartsWith("h(", StringComparison.Ordinal) ? Wrap(step, 4, 8) : Wrap(step)));
    }

    private static IEnumerable<string> Steps(AnalysisResult result, DemandResult demand, ProcessSpec[] periodic)
    {
        if (demand.Proof == DemandProof.Utilization)
        {
            yield return result.Load.Utilization.CompareToOne > 0
                ? "With U > 1, the demand in a long enough interval exceeds its length."
                : "No deadline comes before its period, so the demand in an interval t is at most U*t, and U <= 1 is also sufficient.";
            yield break;
        }

        DemandPoint[] points = [.. demand.Points.Concat(demand.Failure is { } failure ? [failure] : []).Distinct()];
        bool isBlocked = points.Any(point => point.Blocking > 0);
        string densities = Series(
            periodic.Select(process => $"{process.Wcet}/{Math.Min(process.RelativeDeadline!.Value, process.Period!.Value)}"), " + ");
        yield return $"Density (sufficient only) = {densities} = {Decimal(demand.Density)}"
            + (demand.Density.CompareToOne > 0 ? " > 1: proves nothing."
                : isBlocked ? ", but that leaves out blocking." : " <= 1: passes.");
        yield return "The jobs released and due within any interval t must fit in it"
            + (isBlocked ? ", along with the blocking B by jobs that are due later:" : ":");
        yield return $"h(t){(isBlocked ? " + B" : "")} <= t, where h(t) = the sum of (floor((t - D)/T) + 1)*C";
        yield return Approach(demand);
        foreach (DemandPoint point in points)
        {
            IEnumerable<string> terms = periodic.Where(process => process.RelativeDeadline <= point.Time)
                .Select(process => $"{Whole(((point.Time - process.RelativeDeadline!.Value) / process.Period!.Value) + 1)}*{process.Wcet}");
            string sum = Series(terms, " + ") + (isBlocked ? $" + {point.Blocking}" : "");
            yield return $"h({Whole(point.Time)}){(isBlocked ? " + B" : "")} = {sum} "
                + $"= {Whole(point.Demand + point.Blocking)} {(point.Fits ? "<=" : ">")} {Whole(point.Time)}";
        }

        if (demand.PointsChecked > points.Length)
        {
            yield return $"The other {demand.PointsChecked - points.Length} intervals that were checked all fit.";
        }
    }

    private static string Approach(DemandResult demand) => $"Any failure comes by t = {Whole(demand.Horizon)}" + demand.Proof switch
    {
        DemandProof.EveryDeadline => ", so check each deadline up to there:",
        DemandProof.Qpa => ". Working back from there (QPA), each h(t) shows that every interval from h(t) to t fits:",
        DemandProof.Remainders => ". With U = 1, t - h(t) depends only on the remainders of t by the periods, and is least here:",
        DemandProof.Density => ". There are too many deadlines to list, and the density has settled it.",
        _ => ". The limit on effort was reached before a failure was found or ruled out.",
    };
}
