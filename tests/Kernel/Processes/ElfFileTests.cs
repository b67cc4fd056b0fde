using MiniKernel.Boot;
using MiniKernel.Processes;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Kernel.Processes;

public class ElfFileTests
{
    private const int Headers = 52 + (4 * 32);

    [TheoryNeeding("gcc")]
    [InlineData("-m64 -static", "64-bit")]
    [InlineData("-m32", "linked dynamically")]
    [InlineData("-m32 -c", "object file")]
    public void The_wrong_kind_of_file_gets_the_command_that_builds_the_right_one(string flags, string cause)
    {
        using var folder = new Scratch();
        Tool.Build("gcc", [.. flags.Split(' '), folder.Write("a.c", "int main(void) { return 0; }"), "-o", folder.PathOf("a")]);

        string message = Assert.Throws<BadImageFormatException>(() => ElfFile.Parse(File.ReadAllBytes(folder.PathOf("a")))).Message;

        Assert.Contains(cause, message);
        Assert.Contains("gcc -m32 -static", message);
    }

    [Fact]
    public void A_damaged_file_is_either_refused_or_runs_to_an_orderly_end()
    {
        byte[] original = Guest.Sample("hello").Program!.Image.ToArray();
        var random = new Random(1);
        int refused = 0, ran = 0;
        for (int i = 0; i < Fuzz.Count(1500); i++)
        {
            byte[] image = original[..(random.Next(8) == 0 ? random.Next(1, original.Length) : original.Length)];
            for (int changes = random.Next(1, 5); changes > 0; changes--)
            {
                image[random.Next(Math.Min(Headers, image.Length))] = (byte)(random.Next(3) == 0 ? 0xFF : random.Next(256));
            }

            if (Record.Exception(() => ElfFile.Parse(image)) is { } error)
            {
                Assert.IsType<BadImageFormatException>(error);
                refused++;
                continue;
            }

            Workload workload =
                Booted.Of(new ProcessSpec { Name = "damaged", Program = new Executable("damaged", image) }) with { Ticks = 20 };
            Assert.NotNull(Booted.Run(workload).Kernel.Ending);
            ran++;
        }

        Assert.True(refused > 100 && ran > 100, $"{refused} refused and {ran} ran");
    }
}
