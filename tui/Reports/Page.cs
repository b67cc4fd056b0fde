namespace MiniKernel.Tui.Reports;

/// <summary>What a text report is laid out for.</summary>
internal sealed record Page(int Width, bool HasColour)
{
    /// <summary>A file or a pipe.</summary>
    public static Page Plain { get; } = new(100, HasColour: false);
}
