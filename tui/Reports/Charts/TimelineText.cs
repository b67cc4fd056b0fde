using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports.Charts;

/// <summary>Draws lanes in characters, all to one scale.</summary>
internal sealed class TimelineText
{
    public const int LongestLabel = 16;

    private const string Shares = "▁▂▃▄▅▆▇";
    private const char Runs = '█', Holds = '▓', Ready = '░', Awaits = 'x', Misses = '!';
    private const int MissColour = 0xFF5C5C;

    private readonly Page _page;
    private readonly int _indent;
    private readonly int _columns;
    private readonly double _columnWidth;
    private readonly HashSet<char> _used = [];

    /// <param name="page">How wide it may be.</param>
    /// <param name="labelWidth">The longest label that will be drawn.</param>
    /// <param name="length">The longest run that will be drawn, in ms.</param>
    public TimelineText(Page page, int labelWidth, double length)
    {
        (_page, _indent) = (page, labelWidth + 4);
        int room = Math.Max(page.Width - _indent - 1, 20);
        length = length > 0 ? length : 1;

        // A column is a whole number of ticks, or a tick a whole number of columns.
        double widestTick = Math.Max(3, Math.Floor(24 / length));
        _columnWidth = length > room ? Math.Ceiling(length / room) : 1 / Math.Min(Math.Floor(room / length), widestTick);
        _columns = (int)Math.Ceiling(Math.Round(length / _columnWidth, 6));
    }

    /// <summary>Explains the characters that <see cref="Draw"/> has used.</summary>
    public IEnumerable<string> Legend()
    {
        (string Glyphs, string Text)[] keys =
        [
            ($"{Runs}", "runs"), ($"{Holds}", "runs with a lock"), (Shares, "runs part of the time"),
            ($"{Ready}", "ready"), ($"{Awaits}", "waits for a lock"), ($"{Misses}", "misses a deadline"),
        ];
        return keys.Where(key => _used.Overlaps(key.Glyphs))
            .Select(key => $"{key.Glyphs[key.Glyphs.Length / 2]} {key.Text}")
            .Concat(_columnWidth > 1 ? [$"a column is {_columnWidth} ms"] : [])
            .Chunk(Math.Max(_page.Width / 20, 1))
            .Select(line => string.Join("   ", line));
    }

    public string Axis()
    {
        double step = Chart.RoundStep(Math.Max($"{_columns * _columnWidth:0.####}".Length + 2, 6) * _columnWidth);
        string axis = "";
        for (int i = 0; (int)Math.Round(i * step / _columnWidth, 6) is var column && column < _columns; i++)
        {
            string longer = $"{axis.PadRight(_indent + column)}{i * step:0.#########} ";
            axis = longer.Length <= _page.Width ? longer : axis;
        }

        return axis.TrimEnd();
    }

    public string Draw(Lane lane)
    {
        double[] Of(Band band) => band.Shares(_columns, _columnWidth);
        (double[] running, double[] holding, double[] ready, double[] awaiting) =
            (Of(lane.Running), Of(lane.Holding), Of(lane.Ready), Of(lane.Awaiting));
        HashSet<int> misses = lane.Misses.Hits(_columns, _columnWidth);
        string cells = string.Concat(running.Select((share, column) => share switch
        {
            _ when misses.Contains(column) => Misses,
            1 => holding[column] == 1 ? Holds : Runs,
            > 0 => Shares[Math.Clamp((int)Math.Round(share * 8) - 1, 0, Shares.Length - 1)],
            _ => awaiting[column] > ready[column] ? Awaits : ready[column] > 0 ? Ready : ' ',
        })).TrimEnd();
        _used.UnionWith(cells);

        int colour = ProcessColours.Of(lane.Process.Pid);
        string label = $"  {Names.Label(lane.Process, LongestLabel)}";
        label += cells == "" ? "" : TextLayout.Padding(label, _indent);
        IEnumerable<string> parts = cells.Split(Misses).Select((part, i) => _page.Paint(i == 0 ? label + part : part, colour));
        return string.Join(_page.Paint($"{Misses}", MissColour), parts);
    }
}
