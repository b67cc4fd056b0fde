using MiniKernel.Boot;
using MiniKernel.Tests.Support;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Tests.Kernel.Core;

/// <summary>Pre-emption comes from the 8254 through the 8259, and from nowhere else.</summary>
public class TimerTests
{
    private readonly Booted _run =
        new(Booted.Of(Guest.Hog(), Guest.Hog()) with { Tuning = new Tuning { Quantum = 1 }, Ticks = 1000 }, "rr");

    [Fact]
    public void Boot_programs_mode_2_with_divisor_1193_and_unmasks_only_IRQ_0()
    {
        var machine = _run.Kernel.Machine;

        Assert.Equal((2, 1193, 0xFE), (machine.Timer.Mode, machine.Timer.Divisor, machine.Interrupts.Imr));
    }

    [Fact]
    public void A_masked_IRQ_0_stops_preemption_until_it_is_unmasked()
    {
        _run.Kernel.Machine.Out(0x21, 0xFF);
        _run.Kernel.Run(untilCycle: 505);
        Assert.Equal((0, 1), (_run.Kernel.Now, _run.Kernel.Current!.Pid));

        _run.Kernel.Machine.Out(0x21, 0xFE);
        _run.Kernel.Step(untilCycle: 505);
        Assert.Equal((1, 2), (_run.Kernel.Now, _run.Kernel.Current.Pid));
    }

    [Fact]
    public void An_interrupt_with_no_EOI_stops_preemption_until_the_EOI()
    {
        Assert.Equal(Vector.Timer, _run.Kernel.Machine.Run(long.MaxValue).Vector);
        _run.Kernel.Run(untilCycle: 505);
        Assert.Equal((0, 1), (_run.Kernel.Now, _run.Kernel.Current!.Pid));

        _run.Kernel.Machine.Out(0x20, 0x20);
        _run.Kernel.Step(untilCycle: 505);
        Assert.Equal(2, _run.Kernel.Current.Pid);
    }
}
