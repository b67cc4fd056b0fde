using System.Text.RegularExpressions;
using System.Xml;
using MiniKernel.Boot;
using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Workloads.TaskSets;

/// <summary>Reads a simulation saved by SimSo, whose tasks' times are ms and whose duration is in cycles.</summary>
internal sealed partial class SimSoFile(ProblemList problems)
{
    private const string DateList = "list_activation_dates";

    private readonly TaskSet _set = new() { HighestRunsFirst = true };
    private readonly Numerals _numerals = new('.', problems);

    public static TaskSet Read(string text, ProblemList problems)
    {
        List<Element> elements = Parse(text, problems);
        if (elements[0].Name != "simulation" || !elements.Any(element => element.Name == "task"))
        {
            throw problems.Fatal(elements[0].Place, "this XML is not a SimSo simulation with tasks; "
                + "it needs <simulation>, and a <task> for each");
        }

        var file = new SimSoFile(problems);
        ILookup<string, Element> named = elements.ToLookup(element => element.Name);
        file.ReadSimulation(elements[0]);
        file.ReadScheduler(named["sched"].FirstOrDefault());
        file.ReadTasks([.. named["task"].Take(Limits.Processes + 1)]);
        file.NoteUnmodelled([.. named["processor"]], elements);
        return file._set;
    }

    /// <summary>Streams the elements into a flat list, so that no nesting can overflow the stack.</summary>
    private static List<Element> Parse(string text, ProblemList problems)
    {
        var elements = new List<Element>();
        try
        {
            using var xml = XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
            var position = (IXmlLineInfo)xml;
            while (xml.Read())
            {
                if (xml.NodeType == XmlNodeType.Element)
                {
                    elements.Add(new Element(xml.Name, new Place(position.LineNumber, position.LinePosition), []));
                    while (xml.MoveToNextAttribute())
                    {
                        var place = new Place(position.LineNumber, position.LinePosition);
                        elements[^1].Attributes[xml.Name] = new Cell(xml.Value.Trim(), place);
                    }
                }
            }
        }
        catch (XmlException error)
        {
            int doctype = text.IndexOf("<!DOCTYPE", StringComparison.Ordinal);
            throw doctype >= 0
                ? problems.Fatal(new Place(text.AsSpan(0, doctype).Count('\n') + 1, 1),
                    "a DOCTYPE and its entities are never read; remove it")
                : problems.Fatal(new Place(Math.Max(error.LineNumber, 1), error.LinePosition),
                    $"this is not well-formed XML: {Position().Replace(error.Message, "")}; mend it, or save the file again from SimSo");
        }

        return elements;
    }

    private void ReadSimulation(Element simulation)
    {
        decimal cyclesPerMs = Number(simulation, "cycles_per_ms")?.Value ?? 1_000_000;
        _set.Duration = cyclesPerMs >= 1 ? Number(simulation, "duration")?.Value / cyclesPerMs : null;
        if (simulation.Text("etm") is not ("" or "wcet") and string model)
        {
            _set.Notes.Add($"the execution time model '{ProblemList.Shorten(model)}' is not modelled: every job takes its WCET");
        }
    }

    private void ReadScheduler(Element? scheduler)
    {
        // Either a Python class, simso.schedulers.RM, or a path, schedulers/RM.py.
        string given = scheduler is null ? "" : scheduler.Text("class") is { Length: > 0 } type ? type : scheduler.Text("className");
        string name = given.Replace(".py", "").Split('.', '/', '\\')[^1];
        _set.Scheduler = name.ToUpperInvariant().Replace("_MONO", "") switch
        {
            "RM" or "P_RM" => "rms",
            "EDF" or "P_EDF" => "edf",
            "DM" => "dm",
            "FP" => "fp",
            _ => null,
        };
        if (_set.Scheduler is null && name.Length > 0)
        {
            _set.Notes.Add($"SimSo's scheduler '{ProblemList.Shorten(name)}' has no counterpart here; "
                + "the default runs unless -s names another");
        }
    }

    private void ReadTasks(Element[] tasks)
    {
        foreach (Element task in tasks)
        {
            ReadTask(task);
        }

        // SimSo aborts a late job unless the task says otherwise.
        int aborting = tasks.Count(task => task.Text("abort_on_miss") is "" or "yes");
        _set.OnMiss = aborting == tasks.Length ? OnMiss.Abort : OnMiss.Continue;
        if (aborting > 0 && aborting < tasks.Length)
        {
            _set.Notes.Add("abort_on_miss differs between tasks, which is not modelled: every late job runs on");
        }
    }

    private void ReadTask(Element task)
    {
        string name = task.Text("name");
        string type = task.Text("task_type") is { Length: > 0 } given ? given : task.Text("periodic") == "no" ? "APeriodic" : "Periodic";
        string[] needed = type == "Periodic" ? ["WCET", "period"] : ["WCET"];
        foreach (string missing in needed.Where(attribute => task.Text(attribute) == ""))
        {
            problems.Add(task.Place, $"this task has no {missing}; add it, as in {missing}=\"10\"");
        }

        if (Time(task, "WCET") is not { } cost)
        {
            return;
        }

        var row = new TaskRow(
            task.Place, name, cost, Time(task, "period"), Time(task, "deadline"), Time(task, "activationDate"), Number(task, "priority"));
        Figure[] dates = type == "Sporadic" ? Dates(task) : [];
        TaskRow once = row with { Period = null, Deadline = row.Deadline?.Value > 0 ? row.Deadline : null };
        switch (type)
        {
            case "Periodic":
                _set.Tasks.Add(row);
                break;
            case "Sporadic" when row.Period?.Value > 0 && dates.Length != 1:
                _set.Notes.Add($"sporadic task '{ProblemList.Shorten(name)}' is released once every period, "
                    + "its worst case, not at its listed dates");
                _set.Tasks.Add(dates.Length > 0 ? row with { Arrival = dates[0] } : row);
                break;
            case "Sporadic" when dates.Length > 0:
                _set.Notes.Add($"sporadic task '{ProblemList.Shorten(name)}' becomes one process that runs once for each listed date");
                _set.Tasks.AddRange(dates.Select(date => once with { Arrival = date }));
                break;
            case "Sporadic" or "APeriodic":
                _set.Notes.Add($"task '{ProblemList.Shorten(name)}' is not periodic: it runs once, from its activationDate");
                _set.Tasks.Add(once);
                break;
            default:
                string advice = ProblemList.Offer(type, ["Periodic", "Sporadic", "APeriodic"]);
                problems.Add(task.Place, $"unknown task_type '{ProblemList.Shorten(type)}'{advice}");
                break;
        }
    }

    private void NoteUnmodelled(Element[] processors, List<Element> elements)
    {
        if (processors.Length > 1)
        {
            _set.Notes.Add($"several processors are not modelled: the file has {processors.Length}, but all tasks share one CPU here");
        }

        if (processors.Any(processor => Number(processor, "speed") is { Value: not 1 }))
        {
            _set.Notes.Add("a processor's speed is not modelled: it is taken as 1");
        }

        string[] extras =
            ["overhead", "overhead_activate", "overhead_terminate", "cs_overhead", "cl_overhead", "preemption_cost", "followed_by"];
        string[] used = [.. extras.Where(extra => elements.Any(element => element.Text(extra).AsSpan().ContainsAnyInRange('1', '9')))];
        if (used.Length > 0)
        {
            _set.Notes.Add($"not modelled, and so left out: {string.Join(", ", used)}");
        }
    }

    private Figure[] Dates(Element task) =>
    [
        .. task.Text(DateList).Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(date => _numerals.Time(DateList, task.Attributes[DateList] with { Text = date }))
            .OfType<Figure>()
            .OrderBy(date => date.Value),
    ];

    private Figure? Time(Element element, string attribute) =>
        element.Text(attribute) == "" ? null : _numerals.Time(attribute, element.Attributes[attribute]);

    private Figure? Number(Element element, string attribute) =>
        element.Text(attribute) == "" ? null : _numerals.Plain(attribute, element.Attributes[attribute]);

    [GeneratedRegex(@"\.?( Line [0-9]+, position [0-9]+\.)?$")]
    private static partial Regex Position();

    private sealed record Element(string Name, Place Place, Dictionary<string, Cell> Attributes)
    {
        public string Text(string attribute) => Attributes.TryGetValue(attribute, out Cell cell) ? cell.Text : "";
    }
}
