using System.Text;
using MiniKernel.Boot;
using MiniKernel.Programs.Text;
using MiniKernel.Programs.Workloads;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Programs.Workloads;

/// <summary>Loads workloads from real files, as the command does.</summary>
internal static class WorkloadFiles
{
    public static LoadedWorkload Load(string name, string text) => Load(name, Encoding.UTF8.GetBytes(text));

    public static LoadedWorkload Load(string name, byte[] bytes)
    {
        using var folder = new Scratch();
        return WorkloadLoader.Load([folder.Write(name, bytes)]);
    }

    public static IReadOnlyList<Problem> Problems(string name, string text) =>
        Assert.Throws<InputException>(() => Load(name, text)).Problems;

    /// <summary>Asserts that a file has just one problem, at a place such as "3:10".</summary>
    public static void Refused(string name, string text, string place, string words)
    {
        Problem problem = Assert.Single(Problems(name, text));
        Assert.Contains(words, problem.Message);
        Assert.Equal(place, $"{problem.Line}:{problem.Column}");
    }

    /// <summary>Each process as name:cost/period, then its deadline and arrival if it has its own.</summary>
    public static string Shorthand(Workload workload) => string.Join(' ', workload.Processes.Select(process =>
        $"{process.Name}:{process.Budget}{(process.IsPeriodic ? $"/{process.Period}" : "")}"
        + (process.RelativeDeadline != process.Period ? $"d{process.Deadline}" : "")
        + (process.Arrival > 0 ? $"@{process.Arrival}" : "")));
}
