using System.Text;
using System.Text.RegularExpressions;
using MiniKernel.Tests.Support;
using MiniKernel.Tui.Commands;
using MiniKernel.Tui.Reports.Charts;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tests.Tui.Reports;

public class ComparisonTests
{
    [Fact]
    public void The_table_has_the_means_that_OSTEP_gives()
    {
        // From ostep.json: under rr with a quantum of 2, responses 0, 2, 4 and turnarounds 28, 22, 24.
        using var folder = new Scratch();
        string jobs = folder.Write("jobs.csv", "name,burst\na,12\nb,8\nc,8\n");

        string text = Cli.Run("compare", jobs, "-s", "rr", "-s", "fifo", "--quantum", "2").Output;

        Assert.Matches(@"scheduler +response +waiting +turnaround +switches +misses", text);
        Assert.Matches(@"\n  rr +2 +15.3333 +24.6667 +13 +0", text);
        Assert.Matches(@"\n  fifo +10.6667 +10.6667 +20 +3 +0", text);
    }

    [Fact]
    public void The_timeline_is_the_published_one()
    {
        // With no protocol the order is ccbbabbbbccaaac.
        string text = Compare(new Page(30, HasColour: false), "inversion", "-s", "fp");

        Assert.Contains("\n  P1 a      █xxxxxx▓▓█\n  P2 b    █▓░▓███\n  P3 c  █▓░░░░░░░▓▓░░░█\n", text);
    }

    [Theory]
    [InlineData("cs2106-linux", 80)]
    [InlineData("pathfinder", 80)]
    [InlineData("deadlock", 80)]
    [InlineData("hello", 80)]
    [InlineData("cs2106-miss", 140)]
    public void It_fits_the_terminal_and_colour_adds_nothing_else(string sample, int width)
    {
        string plain = Compare(new Page(width, HasColour: false), sample, "--cycles-per-tick", "100");
        string painted = Compare(new Page(width, HasColour: true), sample, "--cycles-per-tick", "100");

        Assert.All(plain.Split('\n'), line => Assert.InRange(line.Length, 0, width));
        Assert.NotEqual(plain, painted);
        Assert.Equal(plain, Regex.Replace(painted, "\e\\[[0-9;]*m", ""));
    }

    [Fact]
    public void A_band_stays_small_and_keeps_its_shares()
    {
        var band = new Band(() => 1000);
        for (int start = 0; start < 400_000; start += 4)
        {
            band.Add(start, start + (start < 200_000 ? 1 : 3));
        }

        Assert.InRange(band.Stretches.Count, 1, 1000);
        Assert.Equal([0.25, 0.25, 0.75, 0.75], band.Shares(4, 100_000).Select(share => Math.Round(share, 2)));
    }

    private static string Compare(Page page, params string[] words)
    {
        using var output = new MemoryStream();
        Assert.Equal(0, CommandLine.Run(["compare", .. words], new Host(Stream.Null, output, Stream.Null) { Page = () => page }));
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
