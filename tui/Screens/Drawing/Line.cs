using System.Text;
using MiniKernel.Programs.Text;
using Terminal.Gui.Text;

namespace MiniKernel.Tui.Screens.Drawing;

/// <summary>One column of the terminal. A character two columns wide is followed by a cell with no rune.</summary>
internal readonly record struct Cell(Rune Rune, Style Style)
{
    public static Cell Blank => new(new Rune(' '), default);

    public bool IsRightHalf => Rune.Value == 0;
}

/// <summary>Styled text, measured in columns. All text reaches the screen through here, so none of it can steer the terminal.</summary>
internal sealed class Line
{
    private readonly List<Cell> _cells = [];

    public Line()
    {
    }

    public Line(string text, Style style = default) => Add(text, style);

    public IReadOnlyList<Cell> Cells => _cells;

    public int Width => _cells.Count;

    public static implicit operator Line(string text) => new(text);

    /// <summary>Text in which each "P3" has its process's colour.</summary>
    public static Line Sentence(string text, Style style = default)
    {
        var line = new Line();
        int done = 0;
        for (int at = text.IndexOf('P'); at >= 0; at = text.IndexOf('P', at + 1))
        {
            int end = at + 1;
            while (end < text.Length && char.IsAsciiLetterOrDigit(text[end]))
            {
                end++;
            }

            if ((at == 0 || !char.IsLetterOrDigit(text[at - 1])) && int.TryParse(text.AsSpan(at + 1, end - at - 1), out int pid))
            {
                line.Add(text[done..at], style).Add(text[at..end], Style.Of(pid).Bold);
                done = end;
            }
        }

        return line.Add(text[done..], style);
    }

    public static Line Join(string separator, IEnumerable<Line> parts) =>
        parts.Aggregate(new Line(), (line, part) => line.Add(line.Width > 0 && part.Width > 0 ? separator : "").Add(part));

    /// <summary>A line for each of the text's own.</summary>
    public static IEnumerable<Line> Paragraphs(string text, Style style = default) =>
        text.Split('\n').Select(part => Sentence(part, style));

    public Line Add(string text, Style style = default)
    {
        foreach (Rune rune in (text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? PlainText.Line(text) : text).EnumerateRunes())
        {
            int columns = ColumnsOf(rune);
            if (columns > 0)
            {
                _cells.Add(new Cell(rune, style));
            }

            if (columns > 1)
            {
                _cells.Add(new Cell(default, style));
            }
        }

        return this;
    }

    public Line Add(Line other)
    {
        _cells.AddRange(other._cells);
        return this;
    }

    public Line PadTo(int width, Style style = default) => Add(new string(' ', Math.Max(0, width - Width)), style);

    public Line AlignRight(int width) => new Line().PadTo(width - Width).Add(this);

    public Line Restyled(Func<Style, Style> change)
    {
        var line = new Line();
        line._cells.AddRange(_cells.Select(cell => cell with { Style = change(cell.Style) }));
        return line;
    }

    /// <summary>As the chosen row of a list this wide.</summary>
    public Line Highlighted(int width) => PadTo(width).Restyled(_ => Style.Chosen);

    /// <summary>At most this wide, with an ellipsis if it was wider. Half a number would be a wrong one, so it goes whole.</summary>
    public Line Cut(int width)
    {
        if (Width <= width || width <= 0)
        {
            return Slice(0, Math.Clamp(width, 0, Width));
        }

        const int LongestNumber = 20;
        int end = width - 1, start = end;
        while (start > 0 && Rune.IsDigit(_cells[start].Rune) && Rune.IsDigit(_cells[start - 1].Rune))
        {
            start--;
        }

        end = Boundary(end - start <= LongestNumber ? start : end);
        return Slice(0, end).Add("…", _cells[end].Style);
    }

    /// <summary>Breaks at spaces where it can. Later lines are indented.</summary>
    public List<Line> Wrap(int width, int indent = 0)
    {
        List<Line> lines = [];
        int start = 0;
        do
        {
            int margin = lines.Count == 0 ? 0 : Math.Min(indent, width / 2);
            int end = Math.Min(Width, start + Math.Max(2, width - margin));
            int space = end == Width ? -1 : _cells.FindLastIndex(end, (end - start + 1) * 2 / 3, cell => cell.Rune.Value == ' ');
            end = space > start ? space : Boundary(end);
            lines.Add(new Line().PadTo(margin).Add(Slice(start, end)));
            start = end;
            while (start < Width && _cells[start].Rune.Value == ' ')
            {
                start++;
            }
        }
        while (start < Width);

        return lines;
    }

    /// <summary>What is left after scrolling this many columns to the right.</summary>
    public Line From(int column) => Slice(Boundary(Math.Min(column, Width)), Width);

    // Terminals disagree on the width of what joins its neighbour (accents, flags, skin tones), so those are left out.
    private static int ColumnsOf(Rune rune) => rune.Value switch
    {
        < 0x7F => 1,
        (>= 0x1F1E6 and <= 0x1F1FF) or (>= 0x1F3FB and <= 0x1F3FF) => 0,
        _ => rune.GetColumns(),
    };

    private int Boundary(int column) => column < Width && _cells[column].IsRightHalf ? column - 1 : column;

    private Line Slice(int start, int end)
    {
        var line = new Line();
        line._cells.AddRange(_cells[start..end]);
        return line;
    }
}
