using MiniKernel.Processes;
using MiniKernel.Tui.Screens.Controls;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Playback;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>The shown process's address space, as /proc/self/maps would list it.</summary>
internal sealed class MapPane(Player player) : Pane("m", "Map")
{
    private readonly Table<Region> _table = new();

    public override IEnumerable<Line> Notes() => [Line.Sentence($"{player.Shown}")];

    public override void Draw(Area area)
    {
        Process process = player.Shown;
        if (process.Memory is not { Regions: var regions } memory)
        {
            area.Write(0, 0, Line.Sentence($"{process} has ended", Style.Dim));
            return;
        }

        string Pointer(string name, uint value, Region region) => region == memory.RegionAt(value) ? name : "";
        Column<Region>[] columns =
        [
            new("START", region => $"{region.Start:X8}", 6, IsText: true),
            new("END", region => $"{(long)region.Start + region.Length:X8}", 1, IsText: true),
            new("KiB", region => $"{region.Length >> 10}", 3),
            new("MODE", Mode, 5, IsText: true),
            new("WHAT", region => new Line(region.Name).Cut(20), 4, IsText: true),
            new("", region => new Line(Pointer("EIP", process.Registers.Eip, region), Style.Key)
                .Add(Pointer("ESP", process.Registers.Esp, region), Style.Key), 2, IsText: true),
        ];
        area.Write(_table.Lines(columns, [.. Scroller.Show(regions.Count, area.Height - 1).Select(row => regions[row])], area.Width));
    }

    private static Line Mode(Region region)
    {
        char Letter(Rights right, char letter) => region.Rights.HasFlag(right) ? letter : '-';
        return $"{Letter(Rights.Read, 'r')}{Letter(Rights.Write, 'w')}{Letter(Rights.Execute, 'x')}{(region.Shared ? 's' : 'p')}";
    }
}
