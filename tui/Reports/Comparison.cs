using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Programs.Text;

namespace MiniKernel.Tui.Reports;

/// <summary>One of the runs in a comparison. It keeps what is shown, so that the machine can be let go.</summary>
internal sealed class Contender(Workload workload) : IReport
{
    public const int MostLanes = 24;

    private readonly Chart _chart = new(workload, MostLanes);
    private readonly Tally _tally = new();

    public string Name { get; private set; } = "";

    public double Length => _chart.Length;

    public IReadOnlyList<Lane> Lanes { get; private set; } = [];

    public int ProcessCount { get; private set; }

    public IReadOnlyList<(string Title, double? Value)> Figures { get; private set; } = [];

    /// <summary>Whether some figure is a mean over only those processes that got that far.</summary>
    public bool IsPartial { get; private set; }

    public void Observe(KernelEvent happened)
    {
        _chart.Observe(happened);
        _tally.Observe(happened);
    }

    public void Finish(Kernel kernel)
    {
        Accounts[] accounts = [.. kernel.Processes.Select(process => process.Accounts)];
        (Name, Lanes, ProcessCount) = (Names.Shorten(kernel.Policy.Name, 24), _chart.Lanes(kernel), kernel.Processes[^1].Pid);
        IsPartial = accounts.Any(one => one.Response is null) || accounts.DistinctBy(one => one.Turnaround is null).Count() > 1;
        Figures =
        [
            ("response", accounts.Average(one => one.Response)),
            ("waiting", accounts.Average(one => one.Waiting)),
            ("turnaround", accounts.Average(one => one.Turnaround)),
            ("switches", kernel.ContextSwitches),
            ("misses", accounts.Sum(one => one.Misses)),
            ("worst job", accounts.Max(one => one.WorstResponse)),
        ];
    }
}

/// <summary>One workload under several schedulers: their timelines stacked, above a table.</summary>
internal static class Comparison
{
    public static void Write(Workload workload, IReadOnlyList<Contender> runs, Page page, Stream output)
    {
        int labelWidth = runs.SelectMany(run => run.Lanes).Max(lane => Names.Label(lane.Process, TimelineText.LongestLabel).Length);
        var timeline = new TimelineText(page, labelWidth, runs.Max(run => run.Length));
        string[][] timelines = [.. runs.Select(run => (string[])[Heading(workload, run), timeline.Axis(), .. run.Lanes.Select(timeline.Draw)])];
        output.WriteParagraphs([.. timelines, timeline.Legend(), Table(runs), Notes(workload, runs)]);
    }

    private static string Heading(Workload workload, Contender run) => $"{PlainText.Line(workload.Name)} under {run.Name}"
        + (run.ProcessCount > run.Lanes.Count ? $" (the first {run.Lanes.Count} of {run.ProcessCount} processes)" : "");

    private static IEnumerable<string> Table(IReadOnlyList<Contender> runs) => AnalysisNotation.Table(
    [
        ["scheduler", .. runs[0].Figures.Select(figure => figure.Title)],
        .. runs.Select(run => (string[])[run.Name, .. run.Figures.Select(figure => Times.Rounded(figure.Value))]),
    ]);

    private static IEnumerable<string> Notes(Workload workload, IReadOnlyList<Contender> runs) => AnalysisNotation.Wrap(
        "Response, waiting and turnaround are means over the processes, in ms. "
        + (runs.Any(run => run.IsPartial) ? "A process that never ran has no response, and one that never exited no turnaround. " : "")
        + (runs.Any(run => run.Figures[^1].Value is not null) ? "The worst job is the longest from a release to its completion. " : "")
        + new Times(workload).ScaleNote,
        indent: 0);
}
