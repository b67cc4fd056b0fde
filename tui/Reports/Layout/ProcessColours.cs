namespace MiniKernel.Tui.Reports.Layout;

/// <summary>A process keeps one colour everywhere: on the screen, in a chart and in a comparison.</summary>
internal static class ProcessColours
{
    // No red among them: that is kept for misses and faults.
    private static readonly int[] Colours =
        [0x4FA8FF, 0x5FD068, 0xFF9F43, 0xC792EA, 0x2ED3C6, 0xFF8AC2, 0xC9D64A, 0x9AA7FF, 0xD9A877, 0x8FE3B0];

    /// <returns>0xRRGGBB.</returns>
    public static int Of(int pid) => Colours[(pid + Colours.Length - 1) % Colours.Length];
}
