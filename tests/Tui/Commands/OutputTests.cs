using MiniKernel.Tests.Support;
using MiniKernel.Tui.Commands;

namespace MiniKernel.Tests.Tui.Commands;

public sealed class OutputTests : IDisposable
{
    private const string Endless = "run cs2106-rms --ticks 1000000000000 --cycles-per-tick 10";

    private readonly Scratch _folder = new();
    private readonly string _trace = File.ReadAllText(Repository.Case("course/cs2106-rms.trace"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_report_replaces_the_file_and_leaves_nothing_else()
    {
        string path = _folder.Write("out.txt", new string('x', 100_000));

        Outcome outcome = Cli.Run("run", "cs2106-rms", "-o", path);

        Assert.Equal((0, "", _trace), (outcome.ExitCode, outcome.Output, File.ReadAllText(path)));
        Assert.Equal([path], Directory.GetFiles(_folder.Folder));
    }

    [Fact]
    public void A_failed_run_leaves_the_old_file()
    {
        string path = _folder.Write("out.txt", "old");
        string scheduler = _folder.Write("Bad.cs", """
            public class Bad(SchedulerContext context) : IScheduler
            {
                public void Enqueue(IProcess process) { }
                public void Dequeue(IProcess process) { }
                public void Tick(IProcess? running) { if (context.Now == 9000) throw new Exception("oops"); }
                public Choice PickNext(IProcess? running) => Choice.Idle;
                public IEnumerable<RunQueue> Queues() => [];
            }
            """);

        Outcome outcome = Cli.Run("run", "cs2106-rms", "-s", scheduler, "--ticks", "10000", "-o", path);

        Assert.Matches(@"Bad\.cs:5:.*t = 9000.*oops", outcome.Error);
        Assert.Equal((2, "old", 2), (outcome.ExitCode, File.ReadAllText(path), Directory.GetFiles(_folder.Folder).Length));
    }

    [Fact]
    public void A_failed_assembly_leaves_the_old_file()
    {
        string path = _folder.Write("program", "old");

        Outcome outcome = Cli.Run("asm", _folder.Write("bad.asm", "_start: mvo eax, 1\n"), "-o", path);

        Assert.Contains("bad.asm:1:", outcome.Error);
        Assert.Equal((2, "old"), (outcome.ExitCode, File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("asm", "mine.asm", "_start: jmp $\n")]
    [InlineData("run", "mine.toml", "[[process]]\nlength = 1\n")]
    public void An_input_is_never_the_output(string command, string name, string text)
    {
        string path = _folder.Write(name, text);

        Outcome outcome = Cli.Run(command, path, "-o", Path.Combine(_folder.Folder, ".", name));

        Assert.Equal((2, text), (outcome.ExitCode, File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("", "this is a folder")]
    [InlineData("nowhere/out.txt", "no such folder")]
    public void A_place_that_cannot_be_written_is_named(string name, string cause)
    {
        Outcome outcome = Cli.Run("run", "cs2106-rms", "-o", _folder.PathOf(name));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData("trace")]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("perfetto")]
    public void An_endless_run_streams_until_its_reader_leaves(string format)
    {
        using MemoryStream head = new Head(), error = new();

        int code = CommandLine.Run([.. Endless.Split(' '), "--format", format], new Host(Stream.Null, head, error));

        Assert.Equal((141, 0), (code, error.Length));
    }

    [FactNeeding("sh", "head")]
    public void A_closed_pipe_ends_the_process_quietly()
    {
        Outcome outcome = Cli.Shell($"minikernel {Endless} | head -n 1", _folder.Folder);

        Assert.Equal(("Time: 0 P1 Deadline: 4\n", ""), (outcome.Output, outcome.Error));
    }

    [FactNeeding("sh")]
    public void Output_redirected_to_a_file_follows_what_is_already_there()
    {
        Cli.Shell("{ echo before; minikernel run cs2106-rms -o /dev/stdout; echo after; } > out", _folder.Folder);

        Assert.Equal($"before\n{_trace}after\n", File.ReadAllText(_folder.PathOf("out")));
    }

    [FactNeeding("sh", "mkfifo")]
    public void A_pipe_and_a_link_stay_what_they_are()
    {
        Outcome outcome = Cli.Shell(
            """
            mkfifo fifo; cat fifo > piped & minikernel run cs2106-rms -o fifo; wait
            : > file; ln -s file link; minikernel run cs2106-rms -o link
            test -p fifo && test -h link
            """,
            _folder.Folder);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal((_trace, _trace), (File.ReadAllText(_folder.PathOf("piped")), File.ReadAllText(_folder.PathOf("file"))));
    }

    [FactNeeding("sh")]
    public void The_null_device_is_written_and_not_replaced()
    {
        using var file = OutputFile.Open("/dev/null", new Host(Stream.Null, Stream.Null, Stream.Null), []);

        Assert.Equal("/dev/null", Assert.IsType<FileStream>(file.Stream).Name);
    }

    [FactNeeding("sh", "sleep")]
    public void A_signal_ends_the_process_quietly_and_leaves_the_old_file()
    {
        string path = _folder.Write("out", "old");

        // A shell makes its background jobs ignore SIGINT, so this sends SIGTERM, which is treated alike.
        Outcome outcome = Cli.Shell(
            $"""
            {Cli.Command} {Endless} -f summary -o out &
            while ! test -e .minikernel-* && kill -0 $!; do sleep 0.1; done
            kill $!; wait $! 2>&-
            """,
            _folder.Folder);

        Assert.Equal((128 + 15, "", "old"), (outcome.ExitCode, outcome.Error, File.ReadAllText(path)));
        Assert.Equal([path], Directory.GetFiles(_folder.Folder));
    }

    [TheoryNeeding("sh", "gdb")]
    [InlineData("exec hello", "continue", 0, "Hello, world!\n")]
    [InlineData("run hello -s fifo", "continue", 0, "Time: 0 P1\n")]
    [InlineData("run hello -s fifo", "kill", 137, "")]
    public void Output_comes_once_although_gdb_goes_back_over_it(string line, string last, int code, string output)
    {
        Outcome outcome = Cli.Shell(
            $"""
            {Cli.Command} {line} --gdb 0 2> log &
            while ! grep -qs localhost log && kill -0 $!; do sleep 0.1; done
            gdb -batch -ex "$(grep -o 'target.*' log)" -ex 'stepi 6' -ex 'reverse-stepi 3' -ex {last} >&2 || kill $!
            wait $!
            """,
            _folder.Folder);

        Assert.Equal((code, output), (outcome.ExitCode, outcome.Output));
    }

    private sealed class Head : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new PipeClosedException();
    }
}
