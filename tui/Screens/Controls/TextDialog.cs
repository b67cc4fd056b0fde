using System.Drawing;
using MiniKernel.Tui.Screens.Drawing;

namespace MiniKernel.Tui.Screens.Controls;

/// <summary>Text to read and scroll.</summary>
/// <param name="title">Its heading.</param>
/// <param name="layOut">Makes the lines for a width. The side arrows scroll to what is wider.</param>
internal sealed class TextDialog(string title, Func<int, IEnumerable<Line>> layOut) : Dialog
{
    private const int WidestProse = 100, SideStep = 8;

    private readonly Scroller _scroller = new();
    private (int Width, List<Line> Lines) _laidOut;
    private int _page;
    private int _left;

    public TextDialog(string title, string text)
        : this(title, width => Line.Paragraphs(text).SelectMany(line => line.Wrap(Math.Min(width - 4, WidestProse))))
    {
    }

    public override void Draw(Area screen)
    {
        int room = screen.Width - 2;
        _laidOut = _laidOut.Width == room ? _laidOut : (room, [.. layOut(room)]);
        List<Line> lines = _laidOut.Lines;
        var size = new Size(lines.Max(line => line.Width), lines.Count);
        bool isLong = size.Height > screen.Height - 2, isWide = size.Width > screen.Width - 2;
        Hint[] arrows = isWide ? [new("↑↓←→", "scroll")] : isLong ? [new("↑↓", "scroll"), new(Keys.PageDown, "more")] : [];
        Area inside = DrawFrame(screen, title, size, [.. arrows, new(Keys.Escape, "close")]);

        // Text that is short of room takes the margins too, so a report of 78 columns fits the smallest screen.
        int x = size.Width > inside.Width ? 2 : 0, y = size.Height > inside.Height ? 1 : 0;
        inside = inside with { Bounds = Rectangle.Inflate(inside.Bounds, x, y) };

        (_page, _left) = (inside.Height, Math.Clamp(_left, 0, Math.Max(0, size.Width - inside.Width)));
        inside.Write(_scroller.Show(lines.Count, inside.Height).Select(row => lines[row].From(_left)));
        screen.OnWheel(_scroller.Move);
        if (isLong)
        {
            screen.Write(inside.Bounds.Right - _scroller.Note.Width - 2, screen.Height - 1, new Line(" ").Add(_scroller.Note).Add(" "));
        }
    }

    public override bool Press(string key)
    {
        _scroller.Move(Keys.Rows(key == Keys.Space ? Keys.PageDown : key, _page) ?? 0);
        _left += key == Keys.Right ? SideStep : key == Keys.Left ? -SideStep : 0;
        if (key is Keys.Escape or Keys.Enter or "q" or "?")
        {
            Close();
        }

        return true;
    }
}
