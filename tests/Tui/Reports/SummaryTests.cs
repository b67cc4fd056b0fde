using System.Text;
using System.Text.RegularExpressions;
using MiniKernel.Boot;
using MiniKernel.Programs.Loading;
using MiniKernel.Programs.Workloads;
using MiniKernel.Scheduling;
using MiniKernel.Tests.Support;
using MiniKernel.Tui.Commands;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tests.Tui.Reports;

public class SummaryTests
{
    [Theory]
    [InlineData("cs2106-rms", "0.7500 measured, 0.7500 computed", "No deadline was missed")]
    [InlineData("cs2106-rms --ticks 7", "1.0000 measured, 0.7500 computed", "+0.2500  offsets, or a run that is not a whole number")]
    [InlineData("cs2106-rms --ticks 7", "1.0000 measured", "ended before the first deadline of 2 processes")]
    [InlineData("cs2106-miss", "0.9167 measured, 1.0417 computed", "-0.1250  releases were dropped")]
    [InlineData("cs2106-miss -s rms", "1.0000 measured, 1.0417 computed", "-0.0417  jobs were unfinished")]
    [InlineData("cs2106-miss -s rms --on-miss abort", "0.9583 measured, 1.0417 computed", "-0.0833  late jobs were aborted")]
    public void Measured_utilization_stands_beside_computed_with_the_reason(string line, string figures, string reason)
    {
        string summary = Cli.Run(["run", .. line.Split(' '), "--format", "summary"]).Output;

        Assert.Contains(figures, summary);
        Assert.Contains(reason, summary);
    }

    [Fact]
    public void The_table_narrows_to_fit_the_terminal()
    {
        using var output = new MemoryStream();
        var host = new Host(Stream.Null, output, Stream.Null) { Page = () => new Page(80, HasColour: false) };

        CommandLine.Run(["run", "desktop", "--ticks", "200", "--format", "summary"], host);

        string table = Encoding.UTF8.GetString(output.ToArray()).Split("\n\n")[1];
        Assert.All(table.Split('\n'), line => Assert.InRange(line.Length, 60, 80));
    }

    [Fact]
    public void The_reasons_add_up_to_the_difference_and_none_is_invented()
    {
        using var folder = new Scratch();
        var random = new Random(1);
        Executable[] programs = [ProgramLoader.Load("sensor"), ProgramLoader.Load("hello"), ProgramLoader.Load("sleeper")];
        for (int round = 0; round < Fuzz.Count(100); round++)
        {
            bool onlyLoops = round % 2 == 0;
            ProcessSpec Periodic(int pid) => new()
            {
                Name = $"P{pid}",
                Period = random.Next(3, 12),
                Wcet = random.Next(1, 4),
                Arrival = random.Next(6),
                Program = onlyLoops ? null : programs[random.Next(programs.Length)],
            };
            Workload workload = Booted.Of([.. Enumerable.Range(1, random.Next(1, 5)).Select(Periodic)]) with
            {
                Scheduler = Policies.All[random.Next(Policies.All.Count)].Name,
                OnMiss = (OnMiss)random.Next(2),
                Ticks = random.Next(1, 90),
            };

            string summary = Cli.Run("run", folder.Write("set.toml", WorkloadWriter.ToToml(workload)), "--format", "summary").Output;

            GroupCollection figures = Regex.Match(summary, @"([\d.]+) measured, ([\d.]+) computed").Groups;
            double reasons = Regex.Matches(summary, @"\n  ([-+][\d.]+)  ").Sum(reason => double.Parse(reason.Groups[1].Value));
            Assert.Equal(double.Parse(figures[1].Value) - double.Parse(figures[2].Value), reasons, tolerance: 0.0005);
            Assert.False(onlyLoops && Regex.IsMatch(summary, "exited|no period"), summary);
        }
    }
}
