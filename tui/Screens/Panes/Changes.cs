using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Playback;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>Remembers what a pane showed for the previous state of the machine, so that values that differ can stand out.</summary>
internal sealed class Changes(Player player)
{
    private Dictionary<(int Pid, object Key), string> _before = [];
    private Dictionary<(int Pid, object Key), string> _now = [];
    private (long, long) _moment;

    /// <summary>What was shown in the value's place last time, if that was something else.</summary>
    public string? Was(int pid, object key, string value)
    {
        if (_moment != player.Moment)
        {
            (_moment, _before, _now) = (player.Moment, _now, []);
        }

        _now[(pid, key)] = value;
        return _before.GetValueOrDefault((pid, key), value) is var before && before != value ? before : null;
    }

    public Line Show(int pid, object key, string value, Style style = default) =>
        new(value, Was(pid, key, value) is null ? style : Style.Changed);
}
