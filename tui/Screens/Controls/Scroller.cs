using MiniKernel.Tui.Screens.Drawing;

namespace MiniKernel.Tui.Screens.Controls;

/// <summary>Which rows of a list are in sight.</summary>
internal sealed class Scroller
{
    private int _count;
    private int _height;

    public int Top { get; private set; }

    public int RowsBelow => Math.Max(0, _count - Top - _height);

    /// <summary>How many rows are out of sight above and below; empty if none is.</summary>
    public Line Note => new($"{(Top > 0 ? $"↑{Top}" : "")} {(RowsBelow > 0 ? $"↓{RowsBelow}" : "")}".Trim(), Style.Key);

    public void Move(int rows) => Top = Math.Clamp(Top + rows, 0, Math.Max(0, _count - _height));

    /// <summary>The rows to show, after scrolling no more than it takes to bring <paramref name="keep"/> into sight.</summary>
    public IEnumerable<int> Show(int count, int height, int keep = -1)
    {
        (_count, _height) = (count, Math.Max(0, height));
        Move(keep < 0 ? 0 : keep < Top ? keep - Top : Math.Max(0, keep - Top - _height + 1));
        return Enumerable.Range(Top, Math.Min(_height, count - Top));
    }

    public void Draw(Area area, IReadOnlyList<Line> lines) => area.Write(Show(lines.Count, area.Height).Select(row => lines[row]));
}
