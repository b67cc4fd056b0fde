namespace MiniKernel.Bench;

/// <summary>Whole processes: <c>minikernel exec</c> over <c>qemu-i386</c>.</summary>
internal static class GuestSpeed
{
    private static readonly string[] Headline = ["calls", "crc", "sieve", "sort"];
    private static readonly string[] Others = ["switch", "glibc", "orbit"];

    public static void Measure(Bench bench, bool compile)
    {
        double mean = Math.Exp(Headline.Average(guest => Math.Log(Ratio(bench, guest, compile))));
        Bench.ReportAtMost("geometric mean of these four", "", mean, compile ? 3 : 15);
        Array.ForEach(Others, guest => Ratio(bench, guest, compile));
    }

    private static double Ratio(Bench bench, string guest, bool compile)
    {
        string executable = bench.BuildGuest(guest);
        Measurement[] runs = Bench.SideBySide(
            [bench.Tool, "exec", executable, .. compile ? Array.Empty<string>() : ["--no-compile"]],
            ["qemu-i386", "-cpu", "pentium2", executable]);
        (Measurement ours, Measurement qemu) = (runs[0], runs[1]);
        if (ours.Output != qemu.Output)
        {
            throw new InvalidOperationException($"{guest} printed {ours.Output} here and {qemu.Output} under qemu.");
        }

        double ratio = ours.Seconds / qemu.Seconds;
        Bench.ReportAtMost($"{guest}, over qemu", $"{ours.Seconds:F2} s / {qemu.Seconds:F2} s", ratio, compile ? 5 : 15);
        return ratio;
    }
}
