using MiniKernel.Tui.Reports.Layout;
using Terminal.Gui.Drawing;

namespace MiniKernel.Tui.Screens.Drawing;

/// <summary>How a cell looks. Each style that carries a meaning has an effect as well as an ink, so it survives NO_COLOR.</summary>
/// <param name="Ink">0xRRGGBB for a dark background, or 0 for the terminal's own colour.</param>
/// <param name="Effects">Bold, reverse and so on.</param>
internal readonly record struct Style(int Ink = 0, TextStyle Effects = TextStyle.None)
{
    public const int Grey = 0x8A919C, DarkGrey = 0x5C6370;

    public static Style Dim => new(Grey);

    public static Style Rule => new(DarkGrey);

    public static Style Strong => new(0, TextStyle.Bold);

    public static Style Key => new(0x6CC7F6, TextStyle.Bold);

    public static Style Chosen => Key.Reversed;

    public static Style Notice => new(0xFFD24A, TextStyle.Bold);

    public static Style Changed => Notice.With(TextStyle.Underline);

    public static Style Alarm => new(0xFF5C5C, TextStyle.Bold);

    public Style Bold => With(TextStyle.Bold);

    public Style Reversed => With(TextStyle.Reverse);

    /// <summary>A process keeps one colour everywhere.</summary>
    public static Style Of(int pid) => new(ProcessColours.Of(pid));

    public Style With(TextStyle effect) => this with { Effects = Effects | effect };
}
