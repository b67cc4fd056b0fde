using MiniKernel.Tui.Screens.Drawing;

namespace MiniKernel.Tui.Screens.Controls;

/// <summary>What a key does. The same record runs it and lists it under ?, so no key is left to guess.</summary>
/// <param name="Key">The key; for one with no <paramref name="Run"/>, any text that names it.</param>
/// <param name="Help">What it does, in a line.</param>
/// <param name="Run">Null if a pane takes the key.</param>
internal sealed record Command(string Key, string Help, Action? Run = null);

internal sealed class Keymap(params (string Title, Command[] Commands)[] groups)
{
    public void Press(string key) =>
        groups.SelectMany(group => group.Commands).FirstOrDefault(command => command.Key == key)?.Run?.Invoke();

    /// <summary>Every key, in two columns where they fit.</summary>
    public Dialog Help() => new TextDialog("Keys", width =>
    {
        List<Line>[] blocks = [.. groups.Select(group => (List<Line>)
        [
            new Line(group.Title, Style.Strong),
            .. group.Commands.Select(command => new Line(command.Key, Style.Key).PadTo(KeyWidth(group.Commands)).Add(command.Help)),
            "",
        ])];
        List<Line> all = [.. blocks.SelectMany(block => block)];
        int split = Enumerable.Range(1, blocks.Length).Select(count => blocks.Take(count).Sum(block => block.Count))
            .MinBy(rows => Math.Max(rows, all.Count - rows));
        int column = all.Take(split).Max(line => line.Width) + 3;
        return column + all.Skip(split).Select(line => line.Width).DefaultIfEmpty().Max() > width
            ? all.SkipLast(1)
            : Enumerable.Range(0, Math.Max(split, all.Count - split) - 1).Select(row =>
                (row < split ? all[row] : "").PadTo(column).Add(all.ElementAtOrDefault(split + row) ?? ""));
    });

    private static int KeyWidth(Command[] commands) => commands.Max(command => command.Key.Length) + 2;
}
