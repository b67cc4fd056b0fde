using MiniKernel.Boot;
using MiniKernel.Programs.Workloads;
using static MiniKernel.Tests.Programs.Workloads.WorkloadFiles;

namespace MiniKernel.Tests.Programs.Workloads;

public class TomlWorkloadTests
{
    internal const string Everything = """
        description = "Every \"key\"\n\u001B\\"
        scheduler = "mlfq"
        ticks = 500
        runs = 3
        cycles_per_tick = 7
        quantum = 5
        quanta = [2, 4]
        allotments = [3, 1]
        boost = 50
        quantum_min = 6
        quantum_step = 0
        locking = "inherit"
        on_miss = "abort"
        programs = ["hello"]

        [[process]]
        name = "sensor"
        program = "fib"
        args = ["-n", "é"]
        priority = 15
        arrival = 2
        period = 4
        wcet = 5
        deadline = 3
        sections = [{ lock = "bus", start = 1, length = 3 }, { lock = "disk", start = 2, length = 3 }]

        [[process]]
        name = "batch"
        deadline = 90
        length = 30

        """;

    [Fact]
    public void Every_key_reaches_the_workload()
    {
        Workload workload = Load("all.toml", Everything).Workload;
        Assert.True(workload is { Name: "all", Scheduler: "mlfq", Ticks: 500, Runs: 3, CyclesPerTick: 7 });
        Assert.True(workload is { Locking: Locking.Inherit, OnMiss: OnMiss.Abort });
        Assert.True(workload.Tuning is { Quantum: 5, Quanta: [2, 4], Allotments: [3, 1], Boost: 50, QuantumMin: 6, QuantumStep: 0 });
        Assert.True(workload.Programs is [{ Name: "hello" }]);
        Assert.True(workload.Processes is [{ Program.Name: "fib", Args: ["-n", "é"], Priority: 15 }, { Program: null }]);
        Assert.Equal("sensor:5/4d3@2 batch:30d90", Shorthand(workload));
        Assert.Equal([new Section("bus", 1, 3), new Section("disk", 2, 3)], workload.Processes[0].Sections);
    }

    [Fact]
    public void What_is_read_is_written_back_unchanged() =>
        Assert.Equal(Everything, WorkloadWriter.ToToml(Load("all.toml", Everything).Workload));

    [Theory]
    [InlineData("[[process]]\nlength = 4.0\n[[process.sections]]\nlock = 'a'\nstart = 0\nlength = 2")]
    [InlineData("process = [{ \"length\" = 0x4, sections = [{ lock = 'a', start = 0, length = 2 }] }]")]
    public void Other_spellings_of_toml_mean_the_same(string text) =>
        Assert.True(Load("w.txt", text).Workload.Processes is [{ Name: "P1", Length: 4, Sections: [{ Lock: "a", End: 2 }] }]);

    [Theory]
    [InlineData("", "1:1", "no process")]
    [InlineData("[process]\nlength = 1", "1:1", "[[process]]")]
    [InlineData("[[processes]]\nlength = 1", "1:1", "[[process]]")]
    [InlineData("scheduler = rms\n[[process]]", "1:13", "scheduler = \"rms\"")]
    [InlineData("scheduler = \"rsm\"\n[[process]]", "1:13", "did you mean 'rms'")]
    [InlineData("scheduler = \"Mine.cs\"\n[[process]]", "1:13", "-s Mine.cs")]
    [InlineData("schedular = \"rms\"\n[[process]]", "1:1", "did you mean 'scheduler'")]
    [InlineData("locking = \"inherits\"\n[[process]]", "1:11", "did you mean 'inherit'")]
    [InlineData("quanta = [1, 0]\n[[process]]", "1:10", "at least 1")]
    [InlineData("quanta = 5\n[[process]]", "1:10", "list")]
    [InlineData("runs = 99999999999\n[[process]]", "1:8", "out of range")]
    [InlineData("[[process]]\nticks = 5", "2:1", "above the first [[process]]")]
    [InlineData("[[process]]\nperoid = 4\nwcet = 1", "2:1", "did you mean 'period'")]
    [InlineData("[[process]]\noffset = 4", "2:1", "did you mean 'arrival'")]
    [InlineData("[[process]]\nperiod = \"4\"\nwcet = 1", "2:10", "no quotes")]
    [InlineData("[[process]]\nperiod = 4\nwcet = 0.5", "3:8", "multiply")]
    [InlineData("[[process]]\nperiod = 0\nwcet = 1", "2:10", "at least 1")]
    [InlineData("[[process]]\nperiod = 1000000000001\nwcet = 1", "2:10", "1,000,000,000,000")]
    [InlineData("[[process]]\nperiod = 4", "2:10", "needs wcet")]
    [InlineData("[[process]]\nwcet = 4", "2:8", "needs period")]
    [InlineData("[[process]]\nperiod = 4\nwcet = 1\nlength = 3", "4:10", "no period")]
    [InlineData("[[process]]\npriority = 140", "2:12", "from 0 to 139")]
    [InlineData("[[process]]\nlength = 1\nlength = 2", "3:1", "line 2")]
    [InlineData("[[process]]\nprogram = \"fibb\"", "2:11", "did you mean 'fib'")]
    [InlineData("[[process]]\nname = “a”", "2:8", "curly")]
    [InlineData("[[process]]\nsections = [{ lock = \"a\", start = 0 }]", "2:13", "no length")]
    [InlineData("[[process]]\nlength = 3\nsections = [{ lock = \"a\", start = 2, length = 2 }]", "3:47", "past the process's length")]
    [InlineData("[[process]]\nsections = [{lock='a', start=0, length=2},\n{lock='a', start=1, length=2}]", "3:18", "overlaps")]
    public void A_mistake_is_named_once_at_its_place(string text, string place, string words) => Refused("w.toml", text, place, words);

    [Fact]
    public void All_mistakes_are_reported_at_once() => Assert.Equal(
        [1, 3, 4, 6],
        Problems("w.toml", "ticks = 0\n[[process]]\nnmae = 'a'\npriority = -1\n[[process]]\nargs = [1]").Select(problem => problem.Line));

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    public void Deep_nesting_is_refused(string opening) =>
        Assert.Contains("nest", Problems("w.toml", "a = " + string.Concat(Enumerable.Repeat(opening, 100_000)))[0].Message);

    [Fact]
    public void Processes_are_limited()
    {
        string most = string.Concat(Enumerable.Repeat("[[process]]\n", Limits.Processes));
        Assert.Equal(Limits.Processes, Load("w.toml", most).Workload.Processes.Count);
        Refused("w.toml", most + "[[process]]", "1:1", "limit of 4096");
    }
}
