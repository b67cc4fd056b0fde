namespace MiniKernel.Bench;

/// <summary>How long a person waits.</summary>
internal static class Responsiveness
{
    public static void MeasureStartUp(Bench bench)
    {
        Measurement[] runs = Bench.SideBySide([bench.Tool, "run", "cs2106-rms"], [bench.Tool, "exec", bench.BuildGuest("hello")]);
        Bench.ReportAtMost("run cs2106-rms, s", "", runs[0].Seconds, 0.3);
        Bench.ReportAtMost("C hello world, s", "", runs[1].Seconds, 0.4);
        Bench.ReportAtMost("first frame, s", "boot cs2106-rms", Fastest(bench, "cs2106-rms", screen => screen.WaitFor("Timeline")), 0.7);
    }

    public static void MeasureStepBack(Bench bench)
    {
        foreach (string sample in new[] { "cs2106-rms", "cs2106-linux" })
        {
            Bench.ReportAtMost("a step back at t = 10,000, ms", sample, 1000 * Fastest(bench, sample, FirstStepBack), 200);
        }
    }

    private static double Fastest(Bench bench, string sample, Func<Screen, double> measure) => Enumerable.Range(0, Bench.Repeats).Min(_ =>
    {
        using var screen = new Screen(bench, sample);
        return measure(screen);
    });

    /// <summary>From the key to the frame that shows its result.</summary>
    private static double FirstStepBack(Screen screen)
    {
        screen.WaitFor("Timeline");
        screen.Type("g");
        screen.WaitFor("Go to");
        screen.Type("10000", "Enter");
        screen.WaitFor("t = 10000 ms");
        screen.Type("T");
        return screen.WaitFor("t = 9999 ms");
    }
}
