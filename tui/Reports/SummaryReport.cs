using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Programs.Text;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports;

/// <summary>A run in a page: totals, a row for each process, the utilization, the misses and the start of the output.</summary>
internal sealed class SummaryReport(Tally tally, Page page, Stream output) : IReport
{
    /// <summary>Shared among the processes that printed, though each gets a few.</summary>
    private const int MostOutputLines = 24;
    private const int FewestOutputLines = 3;
    private const int LongestOutputLine = 200;

    private readonly GuestOutput _printed = new();

    public void Observe(KernelEvent happened) => _printed.Observe(happened);

    public void Finish(Kernel kernel) => output.WriteParagraphs(
        Heading(kernel), Table(kernel), UtilizationText.Lines(kernel, tally), Trouble(kernel), Output(kernel));

    private IEnumerable<string> Heading(Kernel kernel)
    {
        var times = new Times(kernel.Workload);
        yield return PlainText.Line($"{kernel.Workload.Name} under {kernel.Policy.Name}, for {times.Text(kernel.Machine.Cycles)} ms");
        yield return $"{Names.Count(kernel.Machine.Instructions, "instruction")}, "
            + $"{Names.Count(kernel.ContextSwitches, "context switch", "context switches")}, "
            + Names.Count(tally.Preemptions, "pre-emption");
        if (times.ScaleNote is { } note)
        {
            yield return note;
        }
    }

    /// <summary>On a narrow page, decimals and the longest title give way, and then names.</summary>
    private string[] Table(Kernel kernel)
    {
        (int Decimals, int LongestLabel)[] layouts = [(4, Names.LongestLabel), (2, Names.LongestLabel), (2, 16)];
        string[] table = layouts.Select(layout => Table(kernel, layout.Decimals, layout.LongestLabel))
            .FirstOrDefault(lines => lines[0].Length <= page.Width) ?? Table(kernel, decimals: 0, longestLabel: 12);
        int omitted = kernel.Processes[^1].Pid - kernel.Processes.Count;
        return omitted > 0 ? [.. table, $"  and {omitted} children that ended earlier"] : table;
    }

    private static string[] Table(Kernel kernel, int decimals, int longestLabel)
    {
        (string Title, Func<Process, double?> Value)[] columns =
        [
            ("cpu", process => process.Accounts.Cpu),
            ("waiting", process => process.Accounts.Waiting),
            ("response", process => process.Accounts.Response),
            ("turnaround", process => process.Accounts.Turnaround),
            ("jobs", process => process.Accounts.Jobs),
            ("misses", process => process.Accounts.Misses),
            (decimals < 4 ? "worst" : "worst response", process => process.Accounts.WorstResponse),
            ("exit", process => process.Exit?.ShellCode),
        ];
        IReadOnlyList<Process> processes = kernel.Processes;
        columns = [.. columns.Where(column => processes.Any(process => column.Value(process) is not null))];
        string[] Row(Process process) =>
            [Names.Label(process, longestLabel), .. columns.Select(column => Times.Rounded(column.Value(process), decimals))];
        List<string[]> rows = [["process", .. columns.Select(column => column.Title)], .. processes.Select(Row)];
        if (processes.Count > 1 && !kernel.Workload.IsPeriodic)
        {
            rows.Add(["average", .. columns.Select(column => column.Title is "cpu" or "waiting" or "response" or "turnaround"
                ? Times.Rounded(processes.Average(column.Value), decimals)
                : "")]);
        }

        return [.. TextLayout.Table([.. rows])];
    }

    private IEnumerable<string> Trouble(Kernel kernel)
    {
        if (tally.FirstMiss is { } first)
        {
            yield return $"{Names.Count(tally.Misses, "deadline")} missed, the first by {first.Process} at t = {first.Deadline} ms.";
        }
        else if (kernel.Workload.Processes.Any(process => process.RelativeDeadline is not null))
        {
            int early = kernel.Processes.Count(process => process.IsAlive && process.Arrival + process.RelativeDeadline > kernel.Now);
            yield return early == 0
                ? "No deadline was missed."
                : $"No deadline was missed, but the run ended before the first deadline of {Names.Count(early, "process", "processes")}.";
        }

        if (tally.Deadlock is { } deadlock)
        {
            yield return PlainText.Line($"At t = {new Times(kernel.Workload).Text(deadlock.Cycle)} ms, {deadlock.Describe()}.");
        }
    }

    private IEnumerable<string> Output(Kernel kernel)
    {
        Process[] printers = [.. kernel.Processes.Where(process => _printed.Of(process) != ("", false))];
        return printers.SelectMany(process => Output(process, Math.Max(MostOutputLines / printers.Length, FewestOutputLines)));
    }

    private IEnumerable<string> Output(Process process, int mostLines)
    {
        (string text, bool isCut) = _printed.Of(process);
        string[] lines = text.Replace("\r\n", "\n").Replace("\t", "    ").TrimEnd('\n').Split('\n', mostLines + 1);
        isCut |= lines.Length > mostLines || lines.Any(line => line.Length > LongestOutputLine);
        return
        [
            $"Output of {Names.Label(process)}{(isCut ? " (cut short; --format json keeps more)" : "")}",
            .. lines.Take(mostLines).Select(line => $"  {Names.Shorten(line, LongestOutputLine)}".TrimEnd()),
        ];
    }
}
