using MiniKernel.Vm;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Core;

/// <summary>Talks to the 8254 timer and the 8259 interrupt controller through their ports, as a PC's kernel does.</summary>
internal static class TimerDriver
{
    private const ushort PicCommand = 0x20, PicData = 0x21, PitChannel0 = 0x40, PitCommand = 0x43;

    /// <summary>The 8254 counts at 1,193,182 Hz, so this many counts make a millisecond.</summary>
    private const int Divisor = 1193;

    public static void Start(Machine machine)
    {
        machine.Out(PicCommand, 0x11); // ICW1: edge-triggered, cascaded, ICW4 follows
        machine.Out(PicData, (byte)Vector.Timer); // ICW2: IRQ 0 is vector 0x20, clear of the CPU's own
        machine.Out(PicData, 0x04); // ICW3: the second controller would be on IRQ 2
        machine.Out(PicData, 0x01); // ICW4: 8086 mode, and we send each EOI ourselves
        machine.Out(PicData, 0xFE); // mask every line but IRQ 0

        machine.Out(PitCommand, 0x34); // channel 0, low byte then high, mode 2 (rate generator), binary
        machine.Out(PitChannel0, Divisor & 0xFF);
        machine.Out(PitChannel0, Divisor >> 8);
    }

    /// <summary>End of interrupt. Without it the 8259 would never deliver IRQ 0 again.</summary>
    public static void Acknowledge(Machine machine) => machine.Out(PicCommand, 0x20);
}
