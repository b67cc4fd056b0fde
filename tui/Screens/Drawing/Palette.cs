using Terminal.Gui.Drawing;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace MiniKernel.Tui.Screens.Drawing;

/// <summary>Fits styles to the terminal. The background is always the terminal's own.</summary>
internal readonly record struct Palette(bool HasColour, bool IsLight)
{
    private const double ShadeOnLight = 0.62;

    /// <param name="hasColour">False under NO_COLOR.</param>
    /// <param name="background">The terminal's, if it has told.</param>
    public static Palette For(bool hasColour, Color? background) =>
        new(hasColour, IsLight: background is { } known && known != Color.None && !known.IsDarkColor());

    public Attribute AttributeOf(Style style)
    {
        bool isGrey = style.Ink is Style.Grey or Style.DarkGrey;
        if (!HasColour || style.Ink == 0)
        {
            return new Attribute(Color.None, Color.None, style.Effects | (isGrey ? TextStyle.Faint : TextStyle.None));
        }

        double shade = IsLight && style.Ink != Style.DarkGrey ? ShadeOnLight : 1;
        int Channel(int shift) => (int)(((style.Ink >> shift) & 0xFF) * shade);
        return new Attribute(new Color(Channel(16), Channel(8), Channel(0)), Color.None, style.Effects);
    }
}
