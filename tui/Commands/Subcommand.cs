using System.CommandLine;

namespace MiniKernel.Tui.Commands;

/// <summary>A command such as <c>run</c>. Its constructor adds its arguments and flags.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Whether words may follow <c>--</c>.</summary>
    public virtual bool TakesGuestArguments => false;

    /// <returns>The exit code.</returns>
    public abstract int Run(Request request);

    protected void AddAll(params IEnumerable<Option> flags)
    {
        foreach (Option flag in flags)
        {
            Add(flag);
        }
    }
}
