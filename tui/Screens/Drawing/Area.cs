using System.Drawing;
using System.Text;

namespace MiniKernel.Tui.Screens.Drawing;

/// <summary>A rectangle of the canvas with coordinates of its own. Nothing painted through it lands outside.</summary>
internal readonly record struct Area(Canvas Canvas, Rectangle Bounds)
{
    /// <summary>Indexed by the directions in which lines leave a cell, so frames that touch are joined by an or.</summary>
    private const string Joints = " ╵╶└╷│┌├╴┘─┴┐┤┬┼";
    private const int Up = 1, Right = 2, Down = 4, Left = 8;

    public int Width => Bounds.Width;

    public int Height => Bounds.Height;

    public Area Part(int x, int y, int width, int height) =>
        new(Canvas, Rectangle.Intersect(Bounds, new Rectangle(Bounds.X + x, Bounds.Y + y, Math.Max(0, width), Math.Max(0, height))));

    public Area Row(int y) => Part(0, y, Width, 1);

    public Area Below(int y) => Part(0, y, Width, Height - y);

    public Area RightOf(int x) => Part(x, 0, Width - x, Height);

    public Area Inset(int x, int y) => Part(x, y, Width - (2 * x), Height - (2 * y));

    public void Put(int x, int y, char glyph, Style style) => Put(x, y, new Cell(new Rune(glyph), style));

    /// <returns>Where it went, for the mouse.</returns>
    public Area Write(int x, int y, Line line)
    {
        Line shown = line.Width > Width - x ? line.Cut(Width - x) : line;
        for (int i = 0; i < shown.Width; i++)
        {
            Put(x + i, y, shown.Cells[i]);
        }

        return Part(x, y, shown.Width, 1);
    }

    public void Write(IEnumerable<Line> lines)
    {
        foreach ((int y, Line line) in lines.Take(Height).Index())
        {
            Write(0, y, line);
        }
    }

    public void Erase() => Write(Enumerable.Repeat(new Line().PadTo(Width), Height));

    public void Frame(Style style)
    {
        for (int x = 0; x < Width; x++)
        {
            int sides = (x > 0 ? Left : 0) | (x < Width - 1 ? Right : 0);
            Join(x, 0, sides, style);
            Join(x, Height - 1, sides, style);
        }

        for (int y = 0; y < Height; y++)
        {
            int sides = (y > 0 ? Up : 0) | (y < Height - 1 ? Down : 0);
            Join(0, y, sides, style);
            Join(Width - 1, y, sides, style);
        }
    }

    public void OnClick(Action act) => OnClickAt(_ => act());

    public void OnClickAt(Action<Point> act) => Canvas.Clicks.Add((Bounds, act));

    /// <summary>The action is given the rows to move: positive is down.</summary>
    public void OnWheel(Action<int> act) => Canvas.Wheels.Add((Bounds, act));

    private void Put(int x, int y, Cell cell)
    {
        if ((uint)x < Width && (uint)y < Height)
        {
            Canvas[Bounds.X + x, Bounds.Y + y] = cell;
        }
    }

    private void Join(int x, int y, int sides, Style style)
    {
        if (Width * Height > 0)
        {
            int present = Math.Max(0, Joints.IndexOf((char)Canvas[Bounds.X + x, Bounds.Y + y].Rune.Value));
            Put(x, y, Joints[present | sides], style);
        }
    }
}
