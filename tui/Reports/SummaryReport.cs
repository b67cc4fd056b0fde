using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Programs.Text;

namespace MiniKernel.Tui.Reports;

/// <summary>A run in a page: totals, a row for each process, the utilization, the misses and the start of the output.</summary>
internal sealed class SummaryReport(Tally tally, Stream output) : IReport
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
            + $"{Names.Count(kernel.ContextSwitches, "context switch", "context switches")}, {Names.Count(tally.Preemptions, "pre-emption")}";
        if (times.ScaleNote is { } note)
        {
            yield return note;
        }
    }

    private static IEnumerable<string> Table(Kernel kernel)
    {
        (string Title, Func<Process, double?> Value)[] columns =
        [
            ("cpu", process => process.Accounts.Cpu),
            ("waiting", process => process.Accounts.Waiting),
            ("response", process => process.Accounts.Response),
            ("turnaround", process => process.Accounts.Turnaround),
            ("jobs", process => process.Accounts.Jobs),
            ("misses", process => process.Accounts.Misses),
            ("worst response", process => process.Accounts.WorstResponse),
            ("exit", process => process.Exit?.ShellCode),
        ];
        IReadOnlyList<Process> processes = kernel.Processes;
        columns = [.. columns.Where(column => processes.Any(process => column.Value(process) is not null))];
        List<string[]> rows =
        [
            ["process", .. columns.Select(column => column.Title)],
            .. processes.Select(process => (string[])[Names.Label(process), .. columns.Select(column => Times.Rounded(column.Value(process)))]),
        ];
        if (processes.Count > 1 && !kernel.Workload.IsPeriodic)
        {
            rows.Add(["average", .. columns.Select(column => column.Title is "cpu" or "waiting" or "response" or "turnaround"
                ? Times.Rounded(processes.Average(column.Value))
                : "")]);
        }

        int omitted = processes[^1].Pid - processes.Count;
        return [.. AnalysisNotation.Table([.. rows]), .. omitted > 0 ? [$"  and {omitted} children that ended earlier"] : (string[])[]];
    }

    private IEnumerable<string> Trouble(Kernel kernel)
    {
        if (tally.FirstMiss is { } first)
        {
            yield return $"{Names.Count(tally.Misses, "deadline")} missed, the first by {first.Process} at t = {first.Deadline} ms.";
        }
        else if (kernel.Workload.Processes.Any(process => process.RelativeDeadline is not null))
        {
            yield return "No deadline was missed.";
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
