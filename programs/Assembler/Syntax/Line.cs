using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Assembler.Syntax;

/// <summary>A line of a file, and the macro call that brought it here, if one did.</summary>
internal sealed record Line(SourceFile File, int Number, Line? Caller = null)
{
    /// <summary>The line outside all macros: where a person looks for an error, and where a debugger stops.</summary>
    public Line Outermost => Caller?.Outermost ?? this;

    private string Text => File.Lines[Number - 1];

    public Problem Problem(Token? at, string message)
    {
        Line shown = Outermost;
        int indent = shown.Text.Length - shown.Text.TrimStart().Length;
        int column = at is null ? indent + 1 : at.Column;
        if (Caller is not null)
        {
            // The culprit is often an argument, which stands in the call too.
            int argument = at is null or { Text: "" } ? -1 : shown.Text.IndexOf(at.Text, StringComparison.Ordinal);
            column = Math.Max(argument, indent) + 1;
            message += $" (in the macro at {File.Name}:{Number})";
        }

        return new Problem(shown.File.Name, message, shown.Number, Math.Min(column, shown.Text.Length + 1), shown.Text);
    }
}
