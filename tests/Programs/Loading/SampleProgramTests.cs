using MiniKernel.Boot;
using MiniKernel.Programs.Loading;
using MiniKernel.Programs.Schedulers;
using MiniKernel.Tests.Programs.Assembler;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Programs.Loading;

public class SampleProgramTests
{
    public static TheoryData<string> Names => [.. SamplePrograms.All.Select(sample => sample.Name)];

    public static TheoryData<string, string> Outputs => new()
    {
        { "hello", "Hello, world!\n" },
        { "fib", "1\n1\n2\n3\n5\n8\n" },
        { "primes", "2\n3\n5\n7\n11\n13\n" },
        { "sort", string.Concat(Noise(1).Chunk(64).Take(6).Select(Summary)) },
        { "sensor", string.Concat(Noise(7).Chunk(512).Take(6).Select(job => $"reading {job.Sum(value => value >> 24) / 512}\n")) },
        { "sleeper", "awake 1\nawake 2\nawake 3\nawake 4\nawake 5\n" },
        { "crash", "10\n20\n30\n" },
        { "nice", "5 nicer\n5 nicer\n5 nicer\n" },
        { "fork", "child 1 exited with 10\nchild 2 exited with 20\nchild 3 exited with 30\n" },
        { "pipe", "got 1\ngot 4\ngot 9\ngot 16\ngot 25\ngot 36\ngot 49\ngot 64\nthe pipe is closed\n" },
        { "race-fixed", "expected 200000, counted 200000\n" },
    };

    [Theory]
    [MemberData(nameof(Outputs))]
    public void A_sample_prints_what_it_says(string name, string expected) =>
        Assert.Equal(expected, Run(ProgramLoader.Load(name), "6").Output());

    [TheoryNeeding("qemu-i386")]
    [MemberData(nameof(Outputs))]
    public void A_sample_prints_the_same_under_qemu(string name, string expected) => Assert.Equal(expected, UnderQemu(name, "").Output);

    [FactNeeding("qemu-i386")]
    public void Echo_writes_its_input_in_capitals() => Assert.Equal("`AZ{ 1\n", UnderQemu("echo", "`az{ 1\n").Output);

    [TheoryNeeding("nasm", "ld")]
    [MemberData(nameof(Names))]
    public void A_sample_is_what_nasm_makes_of_it(string name)
    {
        using var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Repository.PathOf("programs/samples")))
        {
            File.Copy(file, scratch.PathOf(Path.GetFileName(file)));
        }

        Assembling.AssertSameAsNasm(scratch.PathOf(name + ".asm"));
    }

    [Fact]
    public void The_race_loses_updates_at_the_default_speed()
    {
        string output = Run(ProgramLoader.Load("race")).Output();
        Assert.StartsWith("expected 200000, counted ", output);
        Assert.InRange(int.Parse(output.Split(' ')[^1]), 2, 199_999);
    }

    [Theory]
    [InlineData("fib")]
    [InlineData("primes")]
    [InlineData("sort")]
    public void With_no_argument_a_busy_sample_never_leaves_the_cpu_and_prints_little(string name)
    {
        var process = new ProcessSpec { Name = name, Program = ProgramLoader.Load(name) };
        var booted = Booted.Run(new Workload { Name = name, Processes = [process], Ticks = 200 });
        Assert.All(booted.Running, pid => Assert.Equal(1, pid));
        Assert.InRange(booted.Output().Count('\n'), 10, 500);
    }

    [Fact]
    public void The_program_template_counts_to_nine()
    {
        using var scratch = new Scratch();
        Executable program = ProgramLoader.Load(scratch.Write("a.asm", Templates.Text("program")!));
        Assert.Equal("0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n", Run(program).Output());
    }

    private static Booted Run(Executable program, params string[] arguments) =>
        Booted.Run(new Workload { Name = "test", Processes = [new() { Name = program.Name, Program = program, Args = arguments }] });

    private static Outcome UnderQemu(string name, string input)
    {
        using var scratch = new Scratch();
        return Tool.Qemu(scratch.Write(name, ProgramLoader.Load(name).Image.ToArray()), input, "6");
    }

    private static IEnumerable<uint> Noise(uint state)
    {
        while (true)
        {
            yield return state = (state * 1103515245) + 12345;
        }
    }

    private static string Summary(uint[] noise)
    {
        uint[] sorted = [.. noise.Select(value => value >> 22).Order()];
        return $"{sorted[0]} <= {sorted[32]} <= {sorted[63]}\n";
    }
}
