namespace MiniKernel.Bench;

/// <summary>The kernel's cost, seen by making ticks so short that the guests hardly run.</summary>
internal static class SchedulingSpeed
{
    private const int Ticks = 10_000_000;

    public static void Measure(Bench bench)
    {
        string[] Run(string workload, int ticks) =>
            [bench.Tool, "run", workload, "--ticks", $"{ticks}", "--cycles-per-tick", "10", "--format", "summary"];

        Measurement[] runs = Bench.SideBySide(Run("cs2106-rms", Ticks), Run(Crowd(bench, 1000), Ticks), Run(Crowd(bench, 10), Ticks));
        (Measurement usual, Measurement many, Measurement few) = (runs[0], runs[1], runs[2]);
        double rate = Ticks / usual.Seconds / 1e6;
        Bench.Report("cs2106-rms, million ticks a second", $"10 million in {usual.Seconds:F2} s", rate, "at least 2", rate >= 2);
        Bench.ReportAtMost("linux, 1,000 processes over 10", $"{many.Seconds:F2} s / {few.Seconds:F2} s", many.Seconds / few.Seconds, 1.5);

        Measurement longer = Bench.Run(Run("cs2106-rms", 10 * Ticks));
        string both = $"{longer.PeakMegabytes:F0} MB / {usual.PeakMegabytes:F0} MB";
        Bench.ReportAtMost("peak memory, ten times as long", both, longer.PeakMegabytes / usual.PeakMegabytes, 1.1);
        Bench.ReportAtMost("peak memory of that run, MB", "", longer.PeakMegabytes, 200);
        Bench.ReportAtMost("with 1,000 processes, MB", "", many.PeakMegabytes, 200);
    }

    private static string Crowd(Bench bench, int processes) => bench.Scratch.Write(
        $"crowd{processes}.toml",
        "scheduler = \"linux\"\n"
        + string.Concat(Enumerable.Range(0, processes).Select(i => $"[[process]]\npriority = {100 + (i % 10 * 4)}\n")));
}
