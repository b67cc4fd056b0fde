using MiniKernel.Tui.Screens.Drawing;
using MiniKernel.Tui.Screens.Playback;
using MiniKernel.Vm;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>The timer, the interrupt controller and the CPU's counters.</summary>
internal sealed class ChipsPane(Player player) : FactsPane("h", "Chips")
{
    private readonly Changes _changes = new(player);

    protected override IEnumerable<(string Name, Line Value)> Facts()
    {
        Machine machine = player.Kernel.Machine;
        (int mode, int divisor, int count) = machine.Timer;
        (byte irr, byte imr, byte isr, byte vectorBase) = machine.Interrupts;
        Line Value(string name, string value) => new Line($"{name} ", Style.Dim).Add(_changes.Show(0, name, value));
        Line Row(params Line[] values) => Line.Join("  ", values);
        return
        [
            ("8254", Row(Value("count", $"{count}"), Value("of", $"{divisor}"), Value("mode", $"{mode}"))),
            ("8259", Row(Value("IRR", $"{irr:B8}"), Value("IMR", $"{imr:B8}"))),
            ("", Row(Value("ISR", $"{isr:B8}"), Value("vector", $"0x{vectorBase:X2}"))),
            ("IRQ0", Row(Value("taken", $"{player.Kernel.Now}"), Value("switches", $"{player.Kernel.ContextSwitches}"))),
            ("CPU", Row(Value("cycle", $"{machine.Cycles}"), Value("a tick is", $"{player.Workload.CyclesPerTick}"))),
            ("", Value("instructions", $"{machine.Instructions}")),
        ];
    }
}
