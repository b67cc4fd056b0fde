using MiniKernel.Processes;
using MiniKernel.Tui.Screens.Controls;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Playback;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>The words from ESP upwards, with the name of whatever each points to. Return addresses show the calls.</summary>
internal sealed class StackPane(Player player) : Pane("8", "Stack")
{
    private readonly Changes _changes = new(player);

    public override IEnumerable<Line> Notes() => [Line.Sentence($"{player.Shown}")];

    public override void Draw(Area area)
    {
        Process process = player.Shown;
        uint esp = process.Registers.Esp;
        if (process.Memory?.RegionAt(esp) is not { } region)
        {
            string why = process.IsAlive ? $"ESP, {esp:X8}, is not mapped" : $"{process} has ended";
            area.Write(Line.Sentence(why, Style.Dim).Wrap(area.Width));
            return;
        }

        int words = (int)((region.Length - (esp - region.Start)) / sizeof(uint));
        area.Write(Scroller.Show(words, area.Height).Select(row => Row(process, esp + (uint)(row * sizeof(uint)), area.Width)));
    }

    private Line Row(Process process, uint address, int width)
    {
        uint value = Places.Read(process, address) ?? 0;
        string pointer = address == process.Registers.Esp ? "esp" : address == process.Registers.Ebp ? "ebp" : "";
        Line line = new Line($"{pointer,-4}", Style.Key).Add($"{address:X8} ", Style.Dim)
            .Add(_changes.Show(process.Pid, address, $"{value:X8}")).Add(" ");
        return line.Add(Places.Meaning(process, value, width - line.Width), Style.Dim);
    }
}
