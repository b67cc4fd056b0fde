using System.Text.Json;
using MiniKernel.Boot;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Kernel.Scheduling;

/// <summary>Schedules printed by SimSo, OSTEP's simulators and NTNU's TTK4145.</summary>
public class KnownScheduleTests
{
    private static readonly JsonElement[] SimSo = Cases("simso.json");
    private static readonly JsonElement[] Ostep = Cases("ostep.json");

    public static TheoryData<int> SimSoCases => [.. Enumerable.Range(0, SimSo.Length)];

    public static TheoryData<int> OstepCases => [.. Enumerable.Range(0, Ostep.Length)];

    [Theory]
    [MemberData(nameof(SimSoCases))]
    public void The_same_process_runs_at_each_ms_as_in_SimSo(int index)
    {
        JsonElement known = SimSo[index];
        ProcessSpec[] tasks =
        [
            .. known.GetProperty("tasks").EnumerateArray().Select(task => Guest.Periodic(Number(task, "wcet"), Number(task, "period")) with
            {
                Deadline = Number(task, "deadline"),
                Arrival = Number(task, "arrival"),
            }),
        ];

        var run = Booted.Run(Booted.Of(tasks) with { Ticks = Number(known, "ticks") }, known.GetProperty("policy").GetString());

        Assert.Equal(Numbers(known, "running"), run.Running);
    }

    [Theory]
    [MemberData(nameof(OstepCases))]
    public void Response_and_turnaround_are_OSTEPs(int index)
    {
        JsonElement known = Ostep[index];
        JsonElement options = known.GetProperty("options");
        Tuning tuning = options.TryGetProperty("quanta", out _)
            ? new() { Quanta = Numbers(options, "quanta"), Allotments = Numbers(options, "allotments"), Boost = Number(options, "boost") }
            : new() { Quantum = options.TryGetProperty("quantum", out JsonElement quantum) ? quantum.GetInt32() : 1 };
        ProcessSpec[] jobs =
            [.. known.GetProperty("jobs").EnumerateArray().Select(job => Guest.Job(Number(job, "length"), Number(job, "arrival")))];

        var run = Booted.Run(Booted.Of(jobs) with { Tuning = tuning }, known.GetProperty("policy").GetString());

        Assert.Equal(Numbers(known, "response"), run.Kernel.Processes.Select(process => (int)process.Accounts.Response!));
        Assert.Equal(Numbers(known, "turnaround"), run.Kernel.Processes.Select(process => (int)process.Accounts.Turnaround!));
    }

    [Theory]
    [InlineData(Locking.None, "ccbbabbbbccaaac")]
    [InlineData(Locking.Inherit, "ccbbaccabaabbbc")]
    [InlineData(Locking.Ceiling, "ccccaaaabbbbbbc")]
    public void Priority_inversion_unfolds_as_in_the_NTNU_exercise(Locking locking, string expected)
    {
        Workload workload = Booted.Of(
            Guest.Job(4, arrival: 4) with { Priority = 1, Sections = [new("Q", 1, 1), new("V", 2, 1)] },
            Guest.Job(6, arrival: 2) with { Priority = 2, Sections = [new("V", 1, 2)] },
            Guest.Job(5) with { Priority = 3, Sections = [new("Q", 1, 3)] });

        var run = Booted.Run(workload with { Locking = locking }, "fp");

        Assert.Equal(expected, string.Concat(run.Running.Select(pid => " abc"[pid])));
    }

    private static JsonElement[] Cases(string file) =>
        [.. JsonDocument.Parse(File.ReadAllText(Repository.Case(file))).RootElement.EnumerateArray()];

    private static int Number(JsonElement element, string key) => element.GetProperty(key).GetInt32();

    private static int[] Numbers(JsonElement element, string key) =>
        [.. element.GetProperty(key).EnumerateArray().Select(item => item.GetInt32())];
}
