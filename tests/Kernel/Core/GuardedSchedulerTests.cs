using MiniKernel.Events;
using MiniKernel.Scheduling;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Kernel.Core;

public class GuardedSchedulerTests
{
    [Fact]
    public void Picking_a_process_that_cannot_run_ends_the_run_with_the_tick_and_the_cause()
    {
        Booted run = Run(new Stubborn(tick: () => { }));

        Assert.Equal(EndCause.SchedulerFailed, run.Kernel.Ending!.Cause);
        Assert.StartsWith(
            "mine: at t = 2 ms, PickNext chose P1, which cannot run: it waits for its next release at 5", run.Kernel.Ending.Message);
    }

    [Fact]
    public void An_exception_ends_the_run_and_names_the_member() => Assert.Equal(
        "mine: at t = 1 ms, Tick threw InvalidOperationException: oops",
        Run(new Stubborn(tick: () => throw new InvalidOperationException("oops"))).Kernel.Ending!.Message);

    [Fact]
    public void A_failure_to_show_the_queues_is_shown_in_their_place() =>
        Assert.Contains("Queues threw NotSupportedException", Run(new Stubborn(tick: () => { })).Kernel.Queues().Single().Name);

    [Fact]
    public void A_reader_of_events_that_fails_at_an_announcement_is_not_taken_for_the_policy()
    {
        var kernel = new MiniKernel.Kernel(
            Booted.Of(Guest.Hog()), Policies.Find("linux")!, new(), happened => _ = happened is ListsSwapped ? throw new IOException() : 0);

        Assert.Throws<IOException>(() => kernel.Run(untilCycle: 1000));
    }

    private static Booted Run(IScheduler scheduler)
    {
        var run = new Booted(Booted.Of(Guest.Periodic(2, 5)), new Policy("mine", "", _ => scheduler));
        run.Kernel.Run();
        return run;
    }

    /// <summary>Picks the first process that it ever saw.</summary>
    private sealed class Stubborn(Action tick) : IScheduler
    {
        private IProcess? _first;

        public void Enqueue(IProcess process) => _first ??= process;

        public void Dequeue(IProcess process)
        {
        }

        public void Tick(IProcess? running) => tick();

        public Choice PickNext(IProcess? running) => new(_first, "it came first");

        public IEnumerable<RunQueue> Queues() => throw new NotSupportedException();
    }
}
