using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Workloads.TaskSets;

/// <summary>Reads a task set from a table with a header, as a person or a spreadsheet saves it.</summary>
internal sealed class TaskTable
{
    private readonly TaskSet _set = new();
    private readonly ProblemList _problems;
    private readonly Grid _grid;
    private readonly Columns _columns;
    private readonly Numerals _numerals;
    private readonly Dictionary<Role, decimal> _units = [];
    private readonly List<int> _shortLines = [];

    private TaskTable(string text, ProblemList problems)
    {
        _problems = problems;
        _grid = Grid.Read(text, problems);
        foreach (Cell[] total in _grid.Rows.Where(IsTotal))
        {
            _set.Notes.Add($"line {total[0].Place.Line} sums up the table, so it is not read as a task");
        }

        _grid.Rows.RemoveAll(IsTotal);
        _columns = new Columns(_grid, problems);
        char? mark = Numerals.DecimalMarkIn(_columns.Times.SelectMany(column => column.Cells).Select(cell => cell.Text));
        _numerals = new Numerals(mark ?? (_grid.Separator == ';' ? ',' : '.'), problems);
    }

    public static TaskSet Read(string text, ProblemList problems)
    {
        var table = new TaskTable(text, problems);
        if (table._grid.Rows.Count == 0)
        {
            throw problems.Fatal(table._grid.Header[0].Place, "the table has a header but no tasks; add a row for each");
        }

        table.ChooseUnits();
        table._set.Tasks.AddRange(table._grid.Rows.Where(table.FitsHeader).Select(table.ReadRow));
        table._set.Notes.AddRange(table._columns.Notes());
        table.NoteAssumptions();
        return table._set;
    }

    /// <summary>A task may well be called "sum" or "average", so such a row must also have a gap.</summary>
    private static bool IsTotal(Cell[] row) => row.First(cell => cell.Text.Length > 0).Text.TrimEnd(':').ToLowerInvariant() switch
    {
        "total" or "totals" or "hyperperiod" or "utilization" => true,
        "sum" or "average" or "averages" or "avg" or "mean" => row.Take(2).Any(cell => cell.IsBlank),
        _ => false,
    };

    /// <summary>A column with no unit shares the unit of the others, where they agree on one.</summary>
    private void ChooseUnits()
    {
        decimal[] stated = [.. _columns.Times.Select(column => Numerals.Milliseconds(column.Heading.Unit)).OfType<decimal>().Distinct()];
        foreach (Column column in _columns.Times)
        {
            string unit = column.Heading.Unit;
            _units[column.Heading.Role] = Numerals.Milliseconds(unit) ?? stated.FirstOrDefault(1);
            if (Numerals.Milliseconds(unit) is not null || column.Cells.Length == 0)
            {
                continue;
            }

            if (stated.Length > 1 || unit.EndsWith("hz", StringComparison.OrdinalIgnoreCase) || (unit.Length > 0 && stated.Length > 0))
            {
                _problems.Add(column.Title.Place, $"the unit of column {column.Quote} is not clear; "
                    + "end its heading with (s), (ms), (us) or (ns)");
            }
            else if (unit.Length > 0 || stated is [not 1])
            {
                _set.Notes.Add($"column {column.Quote} names no known unit of time, "
                    + $"so 1 in it is read as {_units[column.Heading.Role]} ms");
            }
        }
    }

    /// <summary>A cell too many or too few shifts the rest into the wrong columns. Only optional ones may be left off the end.</summary>
    private bool FitsHeader(Cell[] row)
    {
        int headings = Array.FindLastIndex(_grid.Header, cell => cell.Text.Length > 0) + 1;
        bool tooMany = row.Skip(_grid.Header.Length).Any(cell => cell.Text.Length > 0);
        if (!tooMany && row.Length >= headings)
        {
            return true;
        }

        if (!tooMany && _grid.Separator != ' ' && row.Length > Math.Max(_columns[Role.Wcet]!.Index, _columns[Role.Period]?.Index ?? 0))
        {
            _shortLines.Add(row[0].Place.Line);
            return true;
        }

        string mend = (tooMany, _grid.Separator) switch
        {
            (true, ',') => "write decimals with a point, and put a name that has a comma in quotes",
            (true, _) => "put a name that has a space or a separator in quotes",
            _ => "write - where there is no value, and begin a comment with #",
        };
        Place place = row[tooMany ? _grid.Header.Length : 0].Place;
        _problems.Add(place, $"the header has {headings} columns and this row has {row.Length}; {mend}");
        return false;
    }

    private TaskRow ReadRow(Cell[] row)
    {
        Column wcet = _columns[Role.Wcet]!;
        if (row[wcet.Index].IsBlank)
        {
            _problems.Add(row[wcet.Index].Place, $"this task has no execution time; fill in column {wcet.Quote}");
        }

        Figure? cost = Read(Role.Wcet), period = Read(Role.Period), deadline = Read(Role.Deadline);
        Figure? arrival = Read(Role.Arrival), priority = Read(Role.Priority);
        if (period is { Value: 0 } zero)
        {
            _problems.Add(zero.Place, "a period must be more than 0; for a job that runs once, leave the cell empty or write -");
            period = null;
        }

        string name = _columns[Role.Name] is { } names && names.Index < row.Length ? row[names.Index].Text : "";

        // A row at fault stays, with harmless numbers, so that messages about later rows give the right pid.
        return new TaskRow(row[0].Place, name, cost ?? new Figure(1, row[0].Place), period, deadline, arrival, priority);

        Figure? Read(Role role) => _columns[role] is not { } column || column.Index >= row.Length || row[column.Index].IsBlank ? null
            : column.Heading.IsTime ? _numerals.Time(column.Title.Text, row[column.Index], _units[role])
            : _numerals.Plain(column.Title.Text, row[column.Index]);
    }

    private void NoteAssumptions()
    {
        if (_shortLines.Count > 0)
        {
            _set.Notes.Add($"a row that ends early has no value in its last columns: {Lines(_shortLines)}");
        }

        TaskRow[] once = [.. _set.Tasks.Where(task => task.Period is null)];
        if (once.Length > 0 && _columns[Role.Period] is not null)
        {
            _set.Notes.Add($"a task with no period runs once: {Lines(once.Select(task => task.Place.Line))}");
        }

        if (once.Any(task => task.Deadline is not null && task.Arrival?.Value > 0))
        {
            _set.Notes.Add("each deadline is counted from the job's arrival, not from time 0");
        }
    }

    private static string Lines(IEnumerable<int> lines) => $"line {ProblemList.Shorten(string.Join(", ", lines))}";
}
