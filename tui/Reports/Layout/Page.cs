namespace MiniKernel.Tui.Reports.Layout;

/// <summary>What a text report is laid out for.</summary>
internal sealed record Page(int Width, bool HasColour)
{
    /// <summary>A file or a pipe.</summary>
    public static Page Plain { get; } = new(100, HasColour: false);

    /// <summary>Uses the nearest of xterm's 6 x 6 x 6 colours, which more terminals know than know 24 bits.</summary>
    public string Paint(string text, int rgb)
    {
        int Level(int shift) => Math.Max(((rgb >> shift) & 0xFF) - 35, 0) / 40;
        return HasColour ? $"\e[38;5;{16 + (36 * Level(16)) + (6 * Level(8)) + Level(0)}m{text}\e[0m" : text;
    }
}
