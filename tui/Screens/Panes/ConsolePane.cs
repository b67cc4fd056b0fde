using MiniKernel.Processes;
using MiniKernel.Tui.Screens.Controls;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.History;
using MiniKernel.Tui.Screens.Playback;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>What the programs printed and the person typed, each line after its writer's pid.</summary>
internal sealed class ConsolePane(Player player) : Pane("7", "Console")
{
    private const int TabStop = 8;

    private readonly LogView _view = new();
    private long _writesSeen;

    public override bool HasNews => Console.Writes > _writesSeen;

    public override IEnumerable<Hint> Hints => [new("i", "type"), .. base.Hints];

    private Transcript Console => player.History.Console;

    /// <summary>Says who waits for the keyboard; null if nobody does.</summary>
    public static string? Request(Kernel kernel) =>
        kernel.WantsInput && kernel.Processes.FirstOrDefault(process => process.WaitingFor?.Kind == WaitKind.Input) is { } reader
            ? $"{reader} waits for input"
            : null;

    public override IEnumerable<Line> Notes() => [_view.Note];

    public override void Move(int rows) => _view.MoveTo((rows < 0 ? _view.InSight.First : _view.InSight.Last) + rows);

    public override void Draw(Area area)
    {
        _writesSeen = Console.Writes;
        string? request = Request(player.Kernel);
        Area log = area.Part(0, 0, area.Width, area.Height - (request is null ? 0 : 1));
        int used = _view.Draw(log, Console.Lines.Forgotten, Console.Lines.Total, entry => Rows(entry, area.Width))
            .Sum(entry => entry.Rows.Height);
        if (request is not null || used == 0)
        {
            area.Write(0, used, request is null ? new Line("no output yet", Style.Dim) : Line.Sentence(request, Style.Notice));
        }
    }

    private List<Line> Rows(long entry, int width)
    {
        int index = (int)(entry - Console.Lines.Forgotten), pid = Console.Lines[index].Pid;
        var text = new Line();
        foreach ((int i, string part) in Console.TextOf(index).Split('\t').Index())
        {
            text.PadTo(i == 0 ? 0 : ((text.Width / TabStop) + 1) * TabStop).Add(part, pid == Transcript.Keyboard ? Style.Strong : default);
        }

        Line writer = pid == Transcript.Keyboard ? new Line("> ", Style.Key) : new Line($"P{pid}: ", Style.Of(pid));
        return [.. text.Wrap(width - writer.Width).Select((row, i) => new Line().Add(i == 0 ? writer : "").PadTo(writer.Width).Add(row))];
    }
}
