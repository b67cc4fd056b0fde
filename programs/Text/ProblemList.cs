namespace MiniKernel.Programs.Text;

/// <summary>A line and a column, counted from 1.</summary>
internal readonly record struct Place(int Line, int Column);

/// <summary>Gathers what is wrong with one file, so that a person sees all of it at once.</summary>
internal sealed class ProblemList(string file, string text)
{
    private const int MostShown = 50;
    private const int MostSought = 200;
    private const int LongestQuote = 60;

    private readonly List<(Place Place, string Message)> _found = [];
    private readonly List<Problem> _elsewhere = [];

    /// <summary>Cuts a person's text to a length that suits a message.</summary>
    public static string Shorten(string quote) => quote.Length <= LongestQuote ? quote : $"{quote[..LongestQuote]}...";

    /// <summary>Ends a message about an unknown word with the nearest name, or else with all of them.</summary>
    public static string Offer(string word, IReadOnlyCollection<string> names) =>
        Spelling.Suggest(word, names) is { Length: > 0 } suggestion ? suggestion : $"; use one of {string.Join(", ", names)}";

    /// <summary>Gives up on a file that is wrong throughout.</summary>
    public void Add(Place place, string message)
    {
        _found.Add((place, message));
        if (_found.Count == MostSought)
        {
            throw ToException();
        }
    }

    /// <summary>Adds the problems of another file that this one names.</summary>
    public void Add(IEnumerable<Problem> problems) => _elsewhere.AddRange(problems);

    /// <summary>For a problem after which reading cannot go on.</summary>
    public InputException Fatal(Place place, string message)
    {
        Add(place, message);
        return ToException();
    }

    public void ThrowIfAny()
    {
        if (_found.Count + _elsewhere.Count > 0)
        {
            throw ToException();
        }
    }

    private InputException ToException()
    {
        string[] lines = text.Split('\n');
        List<Problem> problems =
        [
            .. _found.OrderBy(found => (found.Place.Line, found.Place.Column)).Select(found =>
                new Problem(file, found.Message, found.Place.Line, found.Place.Column, lines.ElementAtOrDefault(found.Place.Line - 1))),
            .. _elsewhere,
        ];
        return new InputException(problems.Count <= MostShown
            ? problems
            : [.. problems.Take(MostShown), new Problem(file, $"there are more problems than these {MostShown}")]);
    }
}
