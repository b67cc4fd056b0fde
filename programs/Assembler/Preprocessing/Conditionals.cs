using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>Follows the <c>%if</c>s of one file or body, to know which lines count.</summary>
internal sealed class Conditionals
{
    private readonly Stack<Choice> _open = [];

    public bool IsActive => _open.Count == 0 || _open.Peek().IsActive;

    /// <summary>The line of an <c>%if</c> that still lacks its <c>%endif</c>.</summary>
    public Line? Unclosed => _open.Count == 0 ? null : _open.Peek().Line;

    public static bool Handles(Token directive) => directive.Text is "%else" or "%endif"
        || directive.Text.StartsWith("%if", StringComparison.Ordinal) || directive.Text.StartsWith("%elif", StringComparison.Ordinal);

    /// <param name="directive">One that <see cref="Handles"/> accepts.</param>
    /// <param name="line">Where it stands.</param>
    /// <param name="test">Given what follows "if" in the directive's name, says whether the condition holds.</param>
    public void Follow(Token directive, Line line, Func<string, bool> test)
    {
        if (directive.Text.StartsWith("%if", StringComparison.Ordinal))
        {
            _open.Push(new Choice(line) { IsSettled = !IsActive });
        }

        if (!_open.TryPeek(out Choice? choice))
        {
            throw new AssemblyException(directive, $"this {directive.Text} has no %if");
        }

        if (directive.Text == "%endif")
        {
            _open.Pop();
            return;
        }

        choice.IsActive = false;
        if (!choice.IsSettled)
        {
            choice.IsSettled = true; // and stays so, with every branch skipped, if the test throws
            choice.IsSettled = choice.IsActive = directive.Text == "%else" || test(directive.Text[(directive.Text.IndexOf('f') + 1)..]);
        }
    }

    private sealed class Choice(Line line)
    {
        public Line Line { get; } = line;

        public bool IsActive { get; set; }

        /// <summary>No further branch can be taken.</summary>
        public bool IsSettled { get; set; }
    }
}
