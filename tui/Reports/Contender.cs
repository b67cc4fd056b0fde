using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Tui.Reports.Charts;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports;

/// <summary>One of the runs in a comparison. It keeps what is shown, so that the machine can be let go.</summary>
internal sealed class Contender(Workload workload) : IReport
{
    private const int MostLanes = 24;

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
