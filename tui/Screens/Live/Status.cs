using MiniKernel.Events;
using MiniKernel.Tui.Debugging;
using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Panes;
using MiniKernel.Tui.Screens.Playback;

namespace MiniKernel.Tui.Screens.Live;

/// <summary>The one thing that most needs saying now. When nothing else does, that is who runs and why.</summary>
internal static class Status
{
    private const double SecondsToRead = 4;

    /// <summary>Null if there is nothing out of the ordinary.</summary>
    public static Line? Notice(Player player, bool isTyping)
    {
        Stop? stop = player.Debugger.LastStop;
        Line? trouble = IsFresh(player, player.History.LastTrouble) ? Describe(player.History.LastTrouble!) : null;
        return player switch
        {
            { Kernel.Ending.Cause: EndCause.AllExited } when trouble is not null => trouble,
            { Kernel.Ending: { } ending } => Describe(ending).Add(ending.Cause == EndCause.AllExited ? ": S, T and N go back" : ""),
            _ when stop is { Event: { } happened } => Describe(happened),
            _ when stop is { Text: not "" } => Line.Sentence(stop.Text, Style.Notice),
            _ when trouble is not null => trouble,
            _ when ConsolePane.Request(player.Kernel) is { } request => Line.Sentence(request + (isTyping ? "" : ": press i to type"), Style.Notice),
            { IsAtLastTick: true, Debugger.IsMoving: false } =>
                new Line($"the workload's {player.Kernel.Now} ms are over", Style.Notice).Add(": Space goes on, r tries another scheduler"),
            _ => null,
        };
    }

    public static Line Reason(Player player) => Line.Sentence(
        player.Kernel.Current is { } current ? $"{current} runs: {player.Kernel.Reason}" : $"the CPU is idle: {player.Kernel.Reason}", Style.Strong);

    private static Line Describe(KernelEvent happened) => Line.Sentence(
        EventText.Describe(happened).Replace(":\n  ", ": ", StringComparison.Ordinal).Replace("\n  ", "; ", StringComparison.Ordinal).Replace('\n', ' '),
        EventsPane.StyleOf(happened) == Style.Alarm ? Style.Alarm : Style.Notice);

    private static bool IsFresh(Player player, KernelEvent? happened) => happened is not null
        && (double)(player.Cycle - happened.Cycle) / player.Workload.CyclesPerTick <= (player.IsRunning ? SecondsToRead * player.Speed.TicksPerSecond : 0);
}
