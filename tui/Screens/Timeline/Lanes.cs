using MiniKernel.Boot;
using MiniKernel.Processes;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.History;
using MiniKernel.Tui.Screens.Playback;

namespace MiniKernel.Tui.Screens.Timeline;

/// <summary>Paints the rows of the timeline: the axis, a lane for each process, and the CPU's.</summary>
internal sealed class Lanes(Player player, TimeWindow window, Legend legend)
{
    private const string Eighths = " ▁▂▃▄▅▆▇█";
    private const char ReadyWithLock = '▒';

    /// <summary>Closer together than this many columns, releases and deadlines would hide the bars.</summary>
    private const int ClosestMarks = 3;

    public void DrawAxis(Area row)
    {
        Stretch[] cpu = Columns(player.History.Tracks.Cpu);
        bool showsSwaps = cpu.Count(column => column.Marks.HasFlag(Marks.Swap)) * ClosestMarks <= cpu.Length;
        int room = $"{window.TickAt(row.Width)}".Length + 3;
        long step = TimeWindow.RoundNumbers.First(ticks => ticks * window.ColumnsPerTick >= room);

        // The shortest period makes a better step than a round number, if it is about as long.
        long period = player.Workload.Processes.Min(process => process.Period) ?? 0;
        step = period * window.ColumnsPerTick >= room && period <= 2 * step ? period : step;
        for (long tick = window.TickAt(0) / step * step; window.ColumnOfTick(tick) + $"{tick}".Length <= row.Width; tick += step)
        {
            int x = (int)window.ColumnOfTick(tick);
            if (x >= 0 && !(showsSwaps && cpu.Skip(x).Take($"{tick}".Length).Any(column => column.Marks.HasFlag(Marks.Swap))))
            {
                row.Write(x, 0, new Line($"{tick}", Style.Dim));
            }
        }

        foreach ((int x, _) in cpu.Index().Where(column => showsSwaps && column.Item.Marks.HasFlag(Marks.Swap)))
        {
            row.Put(x, 0, legend.Use(Sign.Swap), Sign.Swap.Style!.Value);
        }
    }

    /// <summary>Whoever had most of each column, by pid where the turn is wide enough to hold it.</summary>
    public void DrawCpu(Area row)
    {
        Stretch[] columns = Columns(player.History.Tracks.Cpu);
        for (int x = 0, end; x < columns.Length; x = end)
        {
            int pid = columns[x].Pid;
            for (end = x; end < columns.Length && columns[end].Pid == pid; end++)
            {
                DrawBar(row, end, columns[end], Style.Of(pid));
            }

            if (pid != 0 && end - x > $"{pid}".Length)
            {
                row.Write(x, 0, new Line($"{pid}", Style.Of(pid).Reversed));
            }
        }
    }

    /// <summary>A lane of one row has its marks on the bar; a taller one has them in a row above.</summary>
    public void DrawLane(Area lane, Process process)
    {
        Stretch[] columns = Columns(player.History.Tracks.Of(process));
        Area bar = lane.Height > 1 ? lane.Below(1) : lane;
        var style = Style.Of(process.Pid);
        foreach ((int x, Stretch column) in columns.Index())
        {
            DrawBar(bar, x, column, style);
        }

        DrawLockNames(bar.Row(bar.Height - 1), columns, style);
        foreach ((int x, Sign sign) in Signs(process, columns))
        {
            Doing under = lane.Height > 1 ? Doing.Nothing : columns[x].Doing;
            bool givesWay = under != Doing.Nothing && (sign == Sign.Release || sign == Sign.Exit);
            if (!givesWay)
            {
                Style ink = sign.Style ?? style;
                lane.Put(x, 0, legend.Use(sign), under.HasFlag(Doing.Running) ? ink.Reversed : ink);
            }
        }
    }

    private static void DrawLockNames(Area row, Stretch[] columns, Style style)
    {
        (string?, Doing) Part(int x) => (columns[x].Lock, columns[x].Doing);
        for (int x = 0, start = 0; x < columns.Length; x++)
        {
            start = x > 0 && Part(x) == Part(x - 1) ? start : x + (columns[x].Doing == Doing.AwaitingLock ? 1 : 0);
            if (columns[x].Lock is { } name && x >= start && x - start < name.Length)
            {
                char letter = char.IsBetween(name[x - start], ' ', '~') ? name[x - start] : '?';
                row.Put(x, 0, letter, columns[x].Doing.HasFlag(Doing.Running) ? style.Reversed : style.Bold);
            }
        }
    }

    /// <summary>The ends of a long turn are rounded to whole columns. A short one keeps its share, so it never vanishes.</summary>
    private static Stretch Rounded(Stretch[] columns, int x)
    {
        Stretch column = columns[x];
        bool IsFull(int at) => columns.ElementAtOrDefault(at) is { Doing: Doing.Running, Share: >= 1 };
        return !column.Doing.HasFlag(Doing.Running) || IsFull(x - 1) == IsFull(x + 1) ? column
            : column.Share >= 0.5 ? column with { Share = 1 }
            : column with { Doing = column.Doing & ~Doing.Running, Pid = 0 };
    }

    private Stretch[] Columns(Track? track)
    {
        Stretch[] exact = [.. Enumerable.Range(0, window.Width).Select(window.CyclesOf)
            .Select(cycles => track?.Between(cycles.Start, cycles.End, player.Cycle) ?? default)];
        return [.. Enumerable.Range(0, exact.Length).Select(x => Rounded(exact, x))];
    }

    private void DrawBar(Area bar, int x, Stretch column, Style style)
    {
        if (column.Doing.HasFlag(Doing.Running))
        {
            int eighths = Math.Max(1, (int)Math.Round(column.Share * 8 * bar.Height));
            for (int y = bar.Height - 1; y >= 0 && eighths > 0; y--, eighths -= 8)
            {
                Sign sign = eighths < 8 ? Sign.Partly : column.Lock is null ? Sign.Runs : Sign.Holds;
                char glyph = legend.Use(sign);
                bar.Put(x, y, sign == Sign.Partly ? Eighths[eighths] : glyph, style);
            }
        }
        else if (column.Doing != Doing.Nothing)
        {
            Sign sign = column.Doing.HasFlag(Doing.AwaitingLock) ? Sign.Awaits
                : column.Doing.HasFlag(Doing.Ready) ? Sign.Ready
                : Sign.Blocked;
            bar.Put(x, bar.Height - 1, sign == Sign.Ready && column.Lock is not null ? ReadyWithLock : legend.Use(sign), style);
        }
    }

    /// <summary>Where two fall in one column, the later in this order is the one that shows.</summary>
    private IEnumerable<(int X, Sign Sign)> Signs(Process process, Stretch[] columns)
    {
        ProcessSpec spec = process.Spec;
        int death = Array.FindIndex(columns, column => (column.Marks & (Marks.Exit | Marks.Kill)) != 0);
        int end = process.IsAlive ? columns.Length : process.Accounts.Turnaround is { } life
            ? (int)Math.Clamp(death >= 0 ? death + 1 : window.ColumnOfTick(spec.Arrival + (long)life), 0, columns.Length)
            : 0;
        int[] deadlines = spec.RelativeDeadline is { } due ? [.. Every(spec.Period, spec.Arrival + due, end)] : [];
        IEnumerable<int> releases = spec.IsPeriodic ? Every(spec.Period, spec.Arrival, end).Except(deadlines) : [];
        IEnumerable<(int, Sign)> Marked(Marks mark, Sign sign) =>
            Enumerable.Range(0, columns.Length).Where(x => columns[x].Marks.HasFlag(mark)).Select(x => (x, sign));
        return
        [
            .. releases.Select(x => (x, Sign.Release)),
            .. deadlines.Select(x => (x, Sign.Deadline)),
            .. Marked(Marks.Exit, Sign.Exit),
            .. Marked(Marks.DroppedRelease, Sign.Dropped),
            .. Marked(Marks.Miss, Sign.Miss),
            .. Marked(Marks.Kill, Sign.Killed),
        ];
    }

    /// <summary>The columns before <paramref name="end"/> of a time that comes again each period, if there is one.</summary>
    private IEnumerable<int> Every(long? period, long first, int end)
    {
        if (period * window.ColumnsPerTick < ClosestMarks)
        {
            return [];
        }

        long skipped = period is null ? 0 : Math.Max(0, window.TickAt(0) - first) / period.Value;
        return Enumerable.Range(0, period is null ? 1 : int.MaxValue)
            .Select(job => window.ColumnOfTick(first + ((skipped + job) * (period ?? 0))))
            .SkipWhile(x => x < 0).TakeWhile(x => x < end).Select(x => (int)x);
    }
}
