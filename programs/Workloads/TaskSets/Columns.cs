using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Workloads.TaskSets;

/// <summary>A column of a table, with the cells under it that are not blank.</summary>
internal sealed record Column(int Index, Cell Title, Heading Heading, Cell[] Cells)
{
    public string Quote => Title.Text.Length > 0 ? $"'{ProblemList.Shorten(Title.Text)}'" : $"number {Index + 1} (no heading)";
}

/// <summary>Decides which column of a table plays which role, and accounts for all the others.</summary>
internal sealed class Columns
{
    private static readonly Role[] Modelled = [Role.Name, Role.Wcet, Role.Period, Role.Deadline, Role.Arrival, Role.Priority];

    private readonly Dictionary<Role, Column> _chosen = [];
    private readonly Column[] _all;
    private readonly string? _doubt;

    public Columns(Grid grid, ProblemList problems)
    {
        _all = [.. grid.Header.Select((title, index) => Describe(grid, title, index))];
        foreach (Role role in Modelled)
        {
            Choose(role, problems);
        }

        // A first column of words names the tasks, whatever its heading says.
        if (this[Role.Name] is null && Unused.FirstOrDefault() is { Index: 0 } first && HoldsWords(first.Cells))
        {
            _chosen[Role.Name] = first;
        }

        if (this[Role.Period] is { } period && IsCalled(period.Title, "P") && SpeaksOfBursts(grid))
        {
            _doubt = $"column {period.Quote} could be the period or the priority";
            if (grid.Header.Any(title => IsCalled(title, "BT") || IsCalled(title, "AT")))
            {
                problems.Add(period.Title.Place, $"{_doubt}; call it Period or Priority");
            }
        }

        ReportNearMisses(problems);
        if (this[Role.Wcet] is null)
        {
            problems.Add(grid.Header[0].Place, "no column gives the execution time; call it WCET, C, Execution Time or Burst");
        }

        problems.ThrowIfAny();
    }

    public IEnumerable<Column> Times => _chosen.Values.Where(column => column.Heading.IsTime);

    private IEnumerable<Column> Unused => _all.Where(column => column.Cells.Length > 0 && !_chosen.ContainsValue(column));

    public Column? this[Role role] => _chosen.GetValueOrDefault(role);

    /// <summary>Names every column whose numbers play no part, or whose role was in doubt.</summary>
    public IEnumerable<string> Notes()
    {
        if (_doubt is not null)
        {
            yield return $"{_doubt}, and is read as the period; call it Priority if it is that";
        }

        var others = new List<string>();
        foreach (Column column in Unused)
        {
            int kinds = column.Cells.DistinctBy(cell => cell.Text).Count();
            if (column.Heading.Role == Role.Jitter && column.Cells.Any(cell => cell.Text.AsSpan().ContainsAnyInRange('1', '9')))
            {
                yield return $"release jitter (column {column.Quote}) is not modelled: jobs are released on time, "
                    + "so real responses may be longer";
            }
            else if (column.Heading.Role == Role.Processor && kinds > 1)
            {
                yield return $"several processors are not modelled: column {column.Quote} names {kinds}, but all tasks share one CPU here";
            }
            else
            {
                others.Add(column.Quote);
            }
        }

        if (others.Count > 0)
        {
            yield return $"{(others.Count == 1 ? "this column is" : "these columns are")} not used: {string.Join(", ", others)}";
        }
    }

    private static Column Describe(Grid grid, Cell title, int index)
    {
        Cell[] cells = [.. grid.Rows.Where(row => index < row.Length && !row[index].IsBlank).Select(row => row[index])];
        var heading = Heading.Of(title.Text);

        // Over P1, P2, P3 the letter P stands for "process", as T does for "task". So it does over 1, 2, 3 in a table of bursts.
        bool counts = SpeaksOfBursts(grid) && cells.Select((cell, row) => cell.Text == $"{row + 1}").All(inOrder => inOrder);
        bool namesTasks = index == 0 && title.Text.ToLowerInvariant() is "p" or "pi" or "t" or "ti" or "j" or "ji"
            && (HoldsWords(cells) || counts);
        return new Column(index, title, namesTasks ? new Heading(Role.Name, 1, "") : heading, cells);
    }

    /// <summary>The textbooks' tables of one-off jobs say Burst or BT, and in them a P is seldom a period.</summary>
    private static bool SpeaksOfBursts(Grid grid) =>
        grid.Header.Any(title => title.Text.Contains("burst", StringComparison.OrdinalIgnoreCase) || IsCalled(title, "BT"));

    private static bool IsCalled(Cell title, string name) => title.Text.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static bool HoldsWords(Cell[] cells) => cells.Length > 0 && cells.All(cell => char.IsLetter(cell.Text[0]));

    private void Choose(Role role, ProblemList problems)
    {
        Column[] claims = [.. _all.Where(column => column.Heading.Role == role).OrderBy(column => column.Heading.Doubt)];
        if (claims is [var first, var second, ..] && first.Heading.Doubt == second.Heading.Doubt && role != Role.Name)
        {
            problems.Add(second.Title.Place, $"columns {first.Quote} and {second.Quote} could both be the {Spell(role)}; "
                + "remove one, or name each in full (Task, WCET, Period, Deadline, Offset, Priority)");
        }

        if (claims.Length > 0)
        {
            _chosen[role] = claims[0];
        }
    }

    /// <summary>Passing over a misspelt Period would turn a task set into one-off jobs, so it is an error.</summary>
    private void ReportNearMisses(ProblemList problems)
    {
        foreach (Column column in Unused.Where(column => column.Heading.Role == Role.Unknown && !HoldsWords(column.Cells)))
        {
            Role role = Heading.Resembling(column.Title.Text);
            if (Modelled.Contains(role) && this[role] is null)
            {
                problems.Add(column.Title.Place, $"unknown column {column.Quote}; did you mean '{Spell(role)}'? "
                    + "If not, remove it or call it something else");
            }
        }
    }

    private static string Spell(Role role) => role.ToString().ToLowerInvariant();
}
