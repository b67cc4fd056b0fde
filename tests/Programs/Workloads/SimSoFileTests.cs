using MiniKernel.Boot;
using MiniKernel.Programs.Workloads;
using static MiniKernel.Tests.Programs.Workloads.WorkloadFiles;

namespace MiniKernel.Tests.Programs.Workloads;

public class SimSoFileTests
{
    internal const string Simulation = """
        <?xml version="1.0" ?>
        <simulation cycles_per_ms="1000" duration="40000" etm="wcet">
          <sched class="simso.schedulers.EDF_mono" overhead="0"/>
          <processors><processor id="1" speed="1.0"/></processors>
          <tasks>
            <task name="A" task_type="Periodic" WCET="1.0" period="4" deadline="3" activationDate="0" abort_on_miss="yes" priority="1"/>
            <task name="B" task_type="Periodic" WCET="2" period="8" deadline="8" activationDate="5" abort_on_miss="yes" priority="9"/>
          </tasks>
        </simulation>
        """;

    [Fact]
    public void Tasks_scheduler_and_duration_are_read()
    {
        LoadedWorkload loaded = Load("saved", Simulation);
        Assert.Equal("A:1/4d3 B:2/8@5", Shorthand(loaded.Workload));
        Assert.True(loaded.Workload is { Scheduler: "edf", Ticks: 40, OnMiss: OnMiss.Abort });
    }

    [Fact]
    public void SimSos_highest_priority_runs_first() =>
        Assert.Equal([1, 0], Load("s.xml", Simulation).Workload.Processes.Select(process => process.Priority));

    [Fact]
    public void The_duration_is_scaled_with_the_tasks() =>
        Assert.Equal(400, Load("s.xml", Simulation.Replace("\"1.0\" p", "\"0.5\" p")).Workload.Ticks);

    [Theory]
    [InlineData("period='5' list_activation_dates='3, 9'", "S:1/5@3")]
    [InlineData("period='5' list_activation_dates='3'", "S:1@3")]
    [InlineData("list_activation_dates='3, 9'", "S:1@3 S:1@9")]
    public void A_sporadic_task_keeps_its_period_or_else_its_dates(string attributes, string expected) => Assert.Equal(
        expected,
        Shorthand(Load("s.xml", $"<simulation><task name='S' task_type='Sporadic' WCET='1' {attributes}/></simulation>").Workload));

    [Theory]
    [InlineData("</processors>", "<processor/></processors>", "several processors")]
    [InlineData("EDF_mono", "PD2", "'PD2'")]
    [InlineData("overhead=\"0\"", "overhead=\"10\"", "overhead")]
    [InlineData("speed=\"1.0\"", "speed=\"0.5\"", "speed")]
    [InlineData("\"wcet\"", "\"acet\"", "'acet'")]
    [InlineData("\"yes\" priority=\"9\"", "\"no\"", "abort_on_miss")]
    [InlineData("Periodic", "Sporadic", "sporadic task 'A'")]
    [InlineData("Periodic", "APeriodic", "runs once")]
    public void What_is_not_modelled_is_named(string before, string after, string words) =>
        Assert.Contains(Load("s.xml", Simulation.Replace(before, after)).Notes, note => note.Contains(words));

    [Theory]
    [InlineData("<!DOCTYPE s [<!ENTITY x \"1\">]>\n<simulation><task WCET=\"&x;\" period=\"4\"/></simulation>", "1:1", "DOCTYPE")]
    [InlineData("<simulation>\n<task WCET=\"1\" period=\"x\"/></simulation>", "2:16", "not a number")]
    [InlineData("<simulation>\n<task period=\"4\"/></simulation>", "2:2", "no WCET")]
    [InlineData("<simulation>\n<task></simulation>", "2:9", "well-formed")]
    [InlineData("<html/>", "1:2", "not a SimSo")]
    public void A_bad_file_is_refused_at_its_place(string text, string place, string words) => Refused("s.xml", text, place, words);
}
