using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Tui.Reports;

public sealed class TraceTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("cs2106-linux", "cs2106-linux")]
    [InlineData("cs2106-rms", "cs2106-rms")]
    [InlineData("cs2106-rms -s rms-cs2106 --cycles-per-tick 7 --no-compile", "cs2106-rms")]
    [InlineData("cs2106-miss --cycles-per-tick 1", "cs2106-miss")]
    [InlineData("cs2106-miss -s rms", "cs2106-miss.rms")]
    public void The_courses_traces_are_printed_byte_for_byte(string line, string name)
    {
        Outcome outcome = Cli.Run(["run", .. line.Split(' ')]);

        Assert.Equal(File.ReadAllBytes(Repository.Case($"course/{name}.trace")), outcome.Bytes);
        Assert.Equal(0, outcome.ExitCode);
    }

    [Fact]
    public void A_trace_of_changes_shows_idle_time_but_not_the_end()
    {
        string jobs = _folder.Write("jobs.csv", "name,arrival,burst\na,2,3\nb,3,1\nc,9,2\n");

        Assert.Equal("Time: 0 ---\nTime: 2 P1\nTime: 5 P2\nTime: 6 ---\nTime: 9 P3\n", Cli.Run("run", jobs, "-s", "fifo").Output);
        Assert.EndsWith("Time: 9 P3\nTime: 11 ---\n", Cli.Run("run", jobs, "-s", "fifo", "--ticks", "12").Output);
        Assert.Equal("Time: 0 ---\n", Cli.Run("run", jobs, "-s", "fifo", "--ticks", "2").Output);
    }

    [Fact]
    public void A_process_with_no_deadline_prints_none() =>
        Assert.Equal("Time: 0 P1\nTime: 1 P1\n", Cli.Run("run", _folder.Write("one.csv", "name,burst\na,2\n"), "-s", "fp").Output);

    [Theory]
    [InlineData("10000", "0.0003")]
    [InlineData("1000000000", "0.000000003")]
    [InlineData("2", "1.5")]
    public void A_switch_inside_a_tick_has_an_exact_fraction(string cyclesPerTick, string time)
    {
        string program = _folder.Write("three.asm", "_start: mov eax, 1\nxor ebx, ebx\nint 0x80\n");

        Outcome outcome = Cli.Run("run", program, program, "-s", "fifo", "--cycles-per-tick", cyclesPerTick);

        Assert.Equal($"Time: 0 P1\nTime: {time} P2\n", outcome.Output);
    }

    [Fact]
    public void Flags_win_over_the_file()
    {
        string file = _folder.Write("w.toml", "scheduler = 'fifo'\nticks = 100\n[[process]]\nperiod = 3\nwcet = 1\n");

        Assert.Equal("Time: 0 P1 Deadline: 3\nTime: 1 ---\nTime: 2 ---\n", Cli.Run("run", file, "-s", "edf", "--runs", "1").Output);
    }

    [Theory]
    [InlineData("cs2106-rms", 0)]
    [InlineData("cs2106-miss", 1)]
    [InlineData("pathfinder", 1)]
    [InlineData("pathfinder --locking inherit", 0)]
    [InlineData("deadlock", 1)]
    public void Only_fail_on_miss_makes_a_miss_or_a_deadlock_a_failure(string line, int code)
    {
        string[] words = ["run", .. line.Split(' '), "--cycles-per-tick", "10"];

        Assert.Equal((0, code), (Cli.Run(words).ExitCode, Cli.Run([.. words, "--fail-on-miss"]).ExitCode));
    }

    [Fact]
    public void A_deadlock_is_told_with_its_cycle() =>
        Assert.Contains("P2 waits for printer, held by P1; P1 waits for disk, held by P2", Cli.Run("run", "deadlock").Error);
}
