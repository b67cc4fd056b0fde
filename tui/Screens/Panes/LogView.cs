using MiniKernel.Tui.Screens.Drawing;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>Shows the end of a growing log, or the place scrolled back to. An entry may take several rows.</summary>
internal sealed class LogView
{
    private long _oldest;
    private long _end;

    /// <summary>The entry that is kept in sight, counted from the first ever. Null follows the end.</summary>
    public long? Anchor { get; private set; }

    /// <summary>The first and last entries in sight.</summary>
    public (long First, long Last) InSight { get; private set; }

    public Line Note => new(Anchor is not null && InSight.Last < _end - 1 ? $"↓{_end - 1 - InSight.Last}" : "", Style.Key);

    /// <summary>Past the last entry, it follows the end again.</summary>
    public void MoveTo(long entry) => Anchor = entry >= _end || _end == _oldest ? null : Math.Max(_oldest, entry);

    /// <returns>Where each entry went.</returns>
    public List<(long Entry, Area Rows)> Draw(Area area, long oldest, long end, Func<long, List<Line>> rowsOf)
    {
        (_oldest, _end) = (oldest, end);
        MoveTo(Anchor ?? end);
        long anchor = Anchor ?? end - 1, first = anchor + 1;
        long highest = Anchor is null ? oldest : Math.Max(oldest, Math.Min(anchor, InSight.First));
        List<(long Entry, List<Line> Rows)> entries = [];
        int used = 0;
        while (first > highest && used < area.Height)
        {
            entries.Insert(0, (--first, rowsOf(first)));
            used += entries[0].Rows.Count;
        }

        // The top entry may lose its first rows, unless it is the only one.
        int y = entries.Count > 1 ? Math.Min(0, area.Height - used) : 0;
        for (long next = anchor + 1; next < end && used < area.Height; next++)
        {
            entries.Add((next, rowsOf(next)));
            used += entries[^1].Rows.Count;
        }

        InSight = (first, first + entries.Count - 1);
        List<(long, Area)> placed = [];
        foreach ((long entry, List<Line> rows) in entries)
        {
            Area part = area.Part(0, y, area.Width, rows.Count);
            part.Write(rows.Skip(-y));
            placed.Add((entry, part));
            y += rows.Count;
        }

        return placed;
    }
}
