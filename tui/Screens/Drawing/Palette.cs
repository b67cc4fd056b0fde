using Terminal.Gui.Drawing;
using Terminal.Gui.Drivers;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace MiniKernel.Tui.Screens.Drawing;

/// <summary>Fits styles to the terminal. The background is always the terminal's own.</summary>
internal readonly record struct Palette(bool HasColour, bool IsLight, bool HasOnly16)
{
    private const double ShadeOnLight = 0.62;

    /// <summary>In the order of the pids. The nearest of the 16 would give several processes one colour, and one of them white.</summary>
    private static readonly ColorName16[] ProcessNames =
    [
        ColorName16.BrightBlue, ColorName16.Green, ColorName16.Yellow, ColorName16.Magenta, ColorName16.Cyan,
        ColorName16.BrightMagenta, ColorName16.BrightGreen, ColorName16.Blue, ColorName16.Red, ColorName16.BrightCyan,
    ];

    /// <param name="hasColour">False under NO_COLOR.</param>
    /// <param name="driver">Knows the terminal's colours, and its background if it has told.</param>
    public static Palette For(bool hasColour, IDriver driver) => new(
        hasColour,
        IsLight: driver.DefaultAttribute?.Background is { } known && known != Color.None && !known.IsDarkColor(),
        driver.Force16Colors);

    public Attribute AttributeOf(Style style)
    {
        bool isGrey = style.Ink is Style.Grey or Style.DarkGrey;
        if (!HasColour || style.Ink == 0)
        {
            return new Attribute(Color.None, Color.None, style.Effects | (isGrey ? TextStyle.Faint : TextStyle.None));
        }

        if (HasOnly16)
        {
            return new Attribute(new Color(NameOf(style.Ink)), Color.None, style.Effects);
        }

        double shade = IsLight && style.Ink != Style.DarkGrey ? ShadeOnLight : 1;
        int Channel(int shift) => (int)(((style.Ink >> shift) & 0xFF) * shade);
        return new Attribute(new Color(Channel(16), Channel(8), Channel(0)), Color.None, style.Effects);
    }

    private ColorName16 NameOf(int ink) =>
        ink == Style.Alarm.Ink ? ColorName16.BrightRed
        : ink == Style.Notice.Ink ? (IsLight ? ColorName16.Yellow : ColorName16.BrightYellow)
        : ink == Style.Key.Ink ? (IsLight ? ColorName16.Blue : ColorName16.BrightCyan)
        : ProcessNames.Where((_, i) => Style.Of(i + 1).Ink == ink).FirstOrDefault(ColorName16.DarkGray);
}
