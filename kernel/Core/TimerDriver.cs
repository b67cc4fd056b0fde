using MiniKernel.Vm;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Devices;

namespace MiniKernel.Core;

/// <summary>Talks to the 8254 timer and the 8259 interrupt controller through their ports, as a PC's kernel does.</summary>
internal static class TimerDriver
{
    /// <summary>The 8254 counts at 1,193,182 Hz, so 1193 counts make a millisecond.</summary>
    private const int Divisor = Pit.PulsesPerMillisecond;

    public static void Start(Machine machine)
    {
        machine.Out(Pic.CommandPort, 0x11); // ICW1: edge-triggered, cascaded, ICW4 follows
        machine.Out(Pic.DataPort, (byte)Vector.Timer); // ICW2: IRQ 0 is vector 0x20, clear of the CPU's own
        machine.Out(Pic.DataPort, 0x04); // ICW3: the second controller would be on IRQ 2
        machine.Out(Pic.DataPort, 0x01); // ICW4: 8086 mode, and we send each EOI ourselves
        machine.Out(Pic.DataPort, 0xFE); // mask every line but IRQ 0

        machine.Out(Pit.ControlPort, 0x34); // channel 0, low byte then high, mode 2 (rate generator), binary
        machine.Out(Pit.CounterPort, Divisor & 0xFF);
        machine.Out(Pit.CounterPort, Divisor >> 8);
    }

    /// <summary>End of interrupt. Without it the 8259 would never deliver IRQ 0 again.</summary>
    public static void Acknowledge(Machine machine) => machine.Out(Pic.CommandPort, Pic.EndOfInterrupt);
}
