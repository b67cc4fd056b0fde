namespace MiniKernel.Tui.Screens.Drawing;

/// <param name="Title">Its heading.</param>
/// <param name="Value">What it shows of a row.</param>
/// <param name="Need">Columns with the lowest need are left out first when the table is too wide.</param>
/// <param name="IsText">Text is set to the left, numbers to the right.</param>
internal sealed record Column<T>(string Title, Func<T, Line> Value, int Need, bool IsText = false);

/// <summary>Lays out columns. One that does not fit is left out whole, so no number is ever clipped.</summary>
internal sealed class Table<T>
{
    /// <summary>Columns only grow, so that they stand still while the values change.</summary>
    private readonly Dictionary<string, int> _widths = [];

    /// <returns>The heading, then a line for each row.</returns>
    public List<Line> Lines(IReadOnlyList<Column<T>> columns, IReadOnlyList<T> rows, int width)
    {
        Dictionary<Column<T>, List<Line>> cells = columns.ToDictionary(
            column => column, column => rows.Select(column.Value).Prepend(new Line(column.Title, Style.Dim)).ToList());
        List<Column<T>> shown = [];
        int used = -1;
        foreach (Column<T> column in columns.OrderByDescending(column => column.Need))
        {
            int wanted = _widths[column.Title] = Math.Max(_widths.GetValueOrDefault(column.Title), cells[column].Max(cell => cell.Width));
            if (used + 1 + wanted <= width)
            {
                shown.Add(column);
                used += 1 + wanted;
            }
        }

        string gap = used + shown.Count - 1 <= width ? "  " : " ";
        Line Fit(Column<T> column, Line cell) => column.IsText ? cell.PadTo(_widths[column.Title]) : cell.AlignRight(_widths[column.Title]);
        return [.. Enumerable.Range(0, rows.Count + 1)
            .Select(row => Line.Join(gap, columns.Where(shown.Contains).Select(column => Fit(column, cells[column][row]))))];
    }
}
