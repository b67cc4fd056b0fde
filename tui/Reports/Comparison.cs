using MiniKernel.Boot;
using MiniKernel.Programs.Text;
using MiniKernel.Tui.Reports.Charts;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports;

/// <summary>One workload under several schedulers: their timelines stacked, above a table.</summary>
internal static class Comparison
{
    public static void Write(Workload workload, IReadOnlyList<Contender> runs, Page page, Stream output)
    {
        int labelWidth =
            runs.SelectMany(run => run.Lanes).Max(lane => TextLayout.Columns(Names.Label(lane.Process, TimelineText.LongestLabel)));
        var timeline = new TimelineText(page, labelWidth, runs.Max(run => run.Length));
        string[][] timelines =
            [.. runs.Select(run => (string[])[Heading(workload, run), timeline.Axis(), .. run.Lanes.Select(timeline.Draw)])];
        output.WriteParagraphs([.. timelines, timeline.Legend(), Table(runs), Notes(workload, runs)]);
    }

    private static string Heading(Workload workload, Contender run) => $"{PlainText.Line(workload.Name)} under {run.Name}"
        + (run.ProcessCount > run.Lanes.Count ? $" (the first {run.Lanes.Count} of {run.ProcessCount} processes)" : "");

    private static IEnumerable<string> Table(IReadOnlyList<Contender> runs) => TextLayout.Table(
    [
        ["scheduler", .. runs[0].Figures.Select(figure => figure.Title)],
        .. runs.Select(run => (string[])[run.Name, .. run.Figures.Select(figure => Times.Rounded(figure.Value))]),
    ]);

    private static IEnumerable<string> Notes(Workload workload, IReadOnlyList<Contender> runs) => TextLayout.Wrap(
        "Response, waiting and turnaround are means over the processes, in ms. "
        + (runs.Any(run => run.IsPartial) ? "A process that never ran has no response, and one that never exited no turnaround. " : "")
        + (runs.Any(run => run.Figures[^1].Value is not null) ? "The worst job is the longest from a release to its completion. " : "")
        + new Times(workload).ScaleNote,
        indent: 0);
}
