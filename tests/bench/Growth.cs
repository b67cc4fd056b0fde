namespace MiniKernel.Bench;

/// <summary>Whether ten times the input costs at most ten times the time and memory, all under a 1 GB cap on the .NET heap.</summary>
internal static class Growth
{
    private const string HeapCap = "DOTNET_GCHeapHardLimit";
    private const int Factor = 10;

    /// <summary>In step, with room for the noise of a shared machine.</summary>
    private const double Most = 12;

    private const string Printer = "global _start\n_start: mov eax, 4\nmov ebx, 1\nmov ecx, _start\nmov edx, 20\nint 80h\njmp _start\n";

    public static void Measure(Bench bench)
    {
        string Write(string name, string first, int count, Func<int, string> line) =>
            bench.Scratch.Write($"{count}-{name}", string.Join('\n', Enumerable.Range(1, count).Select(line).Prepend(first)));
        string Source(int lines) => Write("long.asm", "global _start\n_start:", lines, i => $"l{i}: jnz l{Math.Min(i + (i % 90), lines)}");
        string Table(int tasks) => Write("set.csv", "C,T", tasks, i => $"1,{(10 * tasks) + (i * 7)}");
        string Trace(int ticks) =>
            bench.Scratch.Write($"{ticks}.trace", Bench.Run(bench.Tool, "run", "cs2106-rms", "--ticks", $"{ticks}").Output);
        string printer = bench.Scratch.Write("printer.asm", Printer);

        (string What, int Size, Func<int, string[]> Words)[] jobs =
        [
            ("lines assembled", 5_000, size => ["asm", Source(size), "-o", bench.Scratch.PathOf("long")]),
            ("tasks run", 400, size => ["run", Table(size), "--ticks", "10000", "--format", "summary"]),
            ("tasks analysed", 400, size => ["analyze", Table(size)]),
            ("ticks of trace checked", 40_000, size => ["check", "cs2106-rms", Trace(size), "--ticks", $"{size}"]),
            ("ticks drawn as SVG", 40_000, size => ["run", "cs2106-rms", "--ticks", $"{size}", "--format", "svg"]),
            ("ticks of endless printing", 500, size => ["run", printer, "--ticks", $"{size}", "--format", "json"]),
        ];

        Environment.SetEnvironmentVariable(HeapCap, "0x40000000");
        foreach ((string what, int size, Func<int, string[]> words) in jobs)
        {
            Measurement[] runs = Bench.SideBySide([bench.Tool, .. words(size)], [bench.Tool, .. words(Factor * size)]);
            (Measurement small, Measurement large) = (runs[0], runs[1]);
            string seconds = $"{large.Seconds:F2} s / {small.Seconds:F2} s";
            string megabytes = $"{large.PeakMegabytes:F0} MB / {small.PeakMegabytes:F0} MB";
            Bench.ReportAtMost($"{Factor * size:N0} {what}", seconds, large.Seconds / small.Seconds, Most);
            Bench.ReportAtMost("", megabytes, large.PeakMegabytes / small.PeakMegabytes, Most);
        }

        Environment.SetEnvironmentVariable(HeapCap, null);
    }
}
