using System.Drawing;

namespace MiniKernel.Tui.Screens.Drawing;

/// <summary>One frame: its cells, and what the mouse does where. It is painted afresh whenever anything may have changed.</summary>
internal sealed class Canvas(Size size)
{
    private readonly Cell[] _cells = [.. Enumerable.Repeat(Cell.Blank, size.Width * size.Height)];

    public Size Size => size;

    public Area Whole => new(this, new Rectangle(Point.Empty, size));

    public List<(Rectangle Bounds, Action<Point> Act)> Clicks { get; } = [];

    public List<(Rectangle Bounds, Action<int> Act)> Wheels { get; } = [];

    public Cell this[int x, int y]
    {
        get => _cells[(y * size.Width) + x];
        set
        {
            // Covering one half of a wide character rubs out the other.
            int at = (y * size.Width) + x;
            if (_cells[at].IsRightHalf && !value.IsRightHalf)
            {
                _cells[at - 1] = Cell.Blank;
            }

            if (x + 1 < size.Width && _cells[at + 1].IsRightHalf)
            {
                _cells[at + 1] = Cell.Blank;
            }

            _cells[at] = value;
        }
    }

    public Area Clear()
    {
        Array.Fill(_cells, Cell.Blank);
        ForgetMouse();
        return Whole;
    }

    /// <summary>The same picture to put a dialog on. It takes no mouse.</summary>
    public Canvas Copy(Func<Style, Style> restyle)
    {
        var copy = new Canvas(size);
        for (int i = 0; i < _cells.Length; i++)
        {
            copy._cells[i] = _cells[i] with { Style = restyle(_cells[i].Style) };
        }

        return copy;
    }

    /// <summary>What is painted so far no longer takes the mouse.</summary>
    public void ForgetMouse()
    {
        Clicks.Clear();
        Wheels.Clear();
    }

    /// <summary>Reaches everything under the pointer in turn: a pane takes the focus, and then its row is chosen.</summary>
    public void Click(Point at) =>
        Clicks.FindAll(spot => spot.Bounds.Contains(at)).ForEach(spot => spot.Act(at - (Size)spot.Bounds.Location));

    public void Wheel(Point at, int rows) => Wheels.FindLast(spot => spot.Bounds.Contains(at)).Act?.Invoke(rows);
}
