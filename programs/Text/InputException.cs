namespace MiniKernel.Programs.Text;

/// <summary>Something a person gave us is wrong. The message is ready to show, a problem to a paragraph.</summary>
public sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(Problem problem)
        : this([problem])
    {
    }

    /// <summary>A problem that belongs to no file, such as a flag's value.</summary>
    public InputException(string message)
        : this(new Problem(null, message))
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}

/// <summary>What is wrong and what would mend it. Lines and columns count from 1; 0 is unknown.</summary>
public sealed record Problem(string? File, string Message, int Line = 0, int Column = 0, string? SourceLine = null)
{
    private const int LongestQuote = 200;

    public override string ToString()
    {
        string place = File is null ? "" : Line == 0 ? $"{File}: " : $"{File}:{Line}:{Math.Max(Column, 1)}: ";
        string text = PlainText.Lines(place + Message);
        if (SourceLine is null || SourceLine.Length > LongestQuote)
        {
            return text;
        }

        string quote = PlainText.Line(SourceLine.Replace('\t', ' '));
        return Column > 0 ? $"{text}\n    {quote}\n    {"^".PadLeft(Column)}" : $"{text}\n    {quote}";
    }
}
