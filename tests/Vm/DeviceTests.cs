using MiniKernel.Vm;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Devices;

namespace MiniKernel.Tests.Vm;

public class DeviceTests
{
    private const string Spin = "EBFE";

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(10_000)]
    [InlineData(1_000_000_000)]
    public void Divisor_1193_interrupts_at_each_multiple_of_the_tick(int tick)
    {
        Machine machine = Halted(tick);
        Assert.Equal(Enumerable.Range(1, 50).Select(n => (long)n * tick), Interrupts(machine, 50));
        Assert.Equal(0, machine.Instructions);
    }

    [Theory]
    [InlineData(1000, 100)]
    [InlineData(1000, 0x10000)]
    [InlineData(10, 2386)]
    [InlineData(10, 500)]
    public void Other_divisors_scale_without_drifting(int tick, int divisor) => Assert.Equal(
        Enumerable.Range(1, 2000).Select(n => (long)Math.Ceiling((decimal)n * divisor * tick / 1193)),
        Interrupts(Halted(tick, divisor), 2000));

    [Fact]
    public void A_period_shorter_than_a_cycle_interrupts_every_cycle() => Assert.Equal([1, 2, 3, 4], Interrupts(Halted(1, divisor: 2), 4));

    [Fact]
    public void A_masked_irq_does_not_preempt_and_is_delivered_once_unmasked()
    {
        Machine machine = Spinning();
        machine.Out(Pic.DataPort, 0xFF);
        Assert.Equal(Vector.None, machine.Run(1050).Vector);
        Assert.Equal(new PicState(Irr: 1, Imr: 0xFF, Isr: 0, VectorBase: 0x20), machine.Interrupts);
        machine.Out(Pic.DataPort, 0xFE);
        Assert.Equal([1050, 1100, 1200], Interrupts(machine, 3));
    }

    [Fact]
    public void Without_an_end_of_interrupt_there_is_no_second_preemption()
    {
        Machine machine = Spinning();
        Assert.Equal(Vector.Timer, machine.Run(1000).Vector);
        Assert.Equal(Vector.None, machine.Run(1000).Vector);
        Assert.Equal(1000, machine.Instructions);
        Assert.False(machine.InterruptPending);
        machine.Out(Pic.CommandPort, Pic.EndOfInterrupt);
        Assert.True(machine.InterruptPending);
    }

    [Fact]
    public void The_controller_shows_its_registers_through_its_ports()
    {
        Machine machine = Spinning();
        machine.Run(long.MaxValue);
        Assert.Equal((0xFE, 0), (machine.In(Pic.DataPort), machine.In(Pic.CommandPort)));
        machine.Out(Pic.CommandPort, 0x0B);
        Assert.Equal(1, machine.In(Pic.CommandPort));
        machine.Out(Pic.CommandPort, 0x61);
        Assert.Equal(1, machine.In(Pic.CommandPort));
        machine.Out(Pic.CommandPort, 0x60);
        Assert.Equal(0, machine.In(Pic.CommandPort));
    }

    [Fact]
    public void A_latched_count_stays_until_it_has_been_read()
    {
        Machine machine = Halted(1193);
        machine.Run(193);
        machine.Out(Pit.ControlPort, 0);
        machine.Run(693);
        Assert.Equal(new PitState(Mode: 2, Divisor: 1193, Count: 500), machine.Timer);
        Assert.Equal([1000, 500], Enumerable.Range(0, 2).Select(_ => machine.In(Pit.CounterPort) | (machine.In(Pit.CounterPort) << 8)));
    }

    [Fact]
    public void A_new_divisor_takes_effect_after_the_current_period()
    {
        Machine machine = Halted(1193);
        machine.Run(10);
        machine.Out(Pit.CounterPort, 100);
        machine.Out(Pit.CounterPort, 0);
        Assert.Equal([1193, 1293, 1393], Interrupts(machine, 3));
    }

    [Fact]
    public void A_one_shot_interrupts_once()
    {
        var machine = new Machine(1193);
        Guest.StartTimer(machine, divisor: 300, control: 0x30);
        Assert.Equal([300], Interrupts(machine, 1));
        Assert.Equal(Vector.None, machine.Run(long.MaxValue).Vector);
    }

    [Fact]
    public void A_system_call_that_ends_a_tick_leaves_the_irq_pending()
    {
        Machine machine = new Guest(Guest.Hex("90 CD80" + Spin), machine: new Machine(2)).Machine;
        Guest.StartTimer(machine);
        Assert.Equal(Vector.SystemCall, machine.Run(long.MaxValue).Vector);
        Assert.True(machine.InterruptPending);
        Assert.Equal((Vector.Timer, 2), (machine.Run(0).Vector, machine.Cycles));
    }

    private static Machine Halted(int tick, int divisor = 1193)
    {
        var machine = new Machine(tick);
        Guest.StartTimer(machine, divisor);
        return machine;
    }

    private static Machine Spinning() => new Guest(Guest.Hex(Spin), machine: Halted(100)).Machine;

    private static List<long> Interrupts(Machine machine, int count)
    {
        List<long> cycles = [];
        while (cycles.Count < count)
        {
            Assert.Equal(Vector.Timer, machine.Run(long.MaxValue).Vector);
            machine.Out(Pic.CommandPort, Pic.EndOfInterrupt);
            cycles.Add(machine.Cycles);
        }

        return cycles;
    }
}
