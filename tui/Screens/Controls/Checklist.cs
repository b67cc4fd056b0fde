using System.Drawing;
using MiniKernel.Tui.Screens.Drawing;

namespace MiniKernel.Tui.Screens.Controls;

internal sealed record Check(string Label, Func<bool> IsOn, Action<bool> Set);

/// <summary>Things to tick and untick. Each change takes effect at once.</summary>
internal sealed class Checklist(string title, IReadOnlyList<Check> checks, string help) : Dialog
{
    private const int Width = 60;

    private readonly Scroller _scroller = new();
    private int _current;

    public override void Draw(Area screen)
    {
        Hint[] hints = [new("↑↓", "choose"), new(Keys.Space, "tick"), new(Keys.Enter, "done")];
        Area inside = DrawFrame(screen, title, new Size(Width, checks.Count + 2), hints);
        inside.Write(0, inside.Height - 1, new Line(help, Style.Dim));
        foreach ((int y, int row) in _scroller.Show(checks.Count, inside.Height - 2, _current).Index())
        {
            Line line = new Line(checks[row].IsOn() ? "[x] " : "[ ] ", Style.Key).Add(Line.Sentence(checks[row].Label));
            inside.Write(0, y, row == _current ? line.Highlighted(inside.Width) : line);
            inside.Row(y).OnClick(() => Toggle(row));
        }
    }

    public override bool Press(string key)
    {
        _current = Math.Clamp(_current + (Keys.Rows(key, checks.Count) ?? 0), 0, checks.Count - 1);
        if (key == Keys.Space)
        {
            Toggle(_current);
        }
        else if (key is Keys.Enter or Keys.Escape or "q")
        {
            Close();
        }

        return true;
    }

    private void Toggle(int row) => checks[_current = row].Set(!checks[row].IsOn());
}
