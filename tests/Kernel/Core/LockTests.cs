using MiniKernel.Boot;
using MiniKernel.Core;
using MiniKernel.Events;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Kernel.Core;

public class LockTests
{
    private static readonly Workload Crossed = Booted.Of(
        Guest.Job(3, arrival: 1) with { Priority = 1, Sections = [new("b", 0, 3), new("a", 1, 1)] },
        Guest.Job(3) with { Priority = 2, Sections = [new("a", 0, 3), new("b", 1, 1)] });

    [Theory]
    [InlineData(Locking.None)]
    [InlineData(Locking.Inherit)]
    public void A_deadlock_is_reported_with_its_cycle_and_ends_the_run(Locking locking)
    {
        var run = Booted.Run(Crossed with { Locking = locking }, "fp");

        Assert.Equal(
            "deadlock: P2 waits for b, held by P1; P1 waits for a, held by P2", run.Events.OfType<Deadlocked>().Single().Describe());
        Assert.Equal((EndCause.Stuck, 2), (run.Kernel.Ending!.Cause, run.Kernel.Now));
        Assert.Contains("P1 job waits for lock a, held by P2", run.Kernel.Ending.Message);
    }

    [Fact]
    public void A_ceiling_prevents_the_deadlock() =>
        Assert.Equal([2, 2, 2, 1, 1, 1], Booted.Run(Crossed with { Locking = Locking.Ceiling }, "fp").Running);

    [Fact]
    public void Killing_one_of_the_deadlocked_lets_the_other_finish()
    {
        var run = Booted.Run(Crossed, "fp");

        run.Kernel.Apply(new KillProcess(1));
        run.Kernel.Run();

        Assert.Equal((EndCause.AllExited, 4), (run.Kernel.Ending!.Cause, run.Kernel.Now));
    }

    [Fact]
    public void Inheritance_passes_along_a_chain_of_holders()
    {
        Workload workload = Booted.Of(
            Guest.Job(1, arrival: 2) with { Priority = 1, Sections = [new("a", 0, 1)] },
            Guest.Job(2, arrival: 2) with { Priority = 2 },
            Guest.Job(2, arrival: 1) with { Priority = 3, Sections = [new("a", 0, 2), new("b", 1, 1)] },
            Guest.Job(3) with { Priority = 4, Sections = [new("b", 0, 3)] });

        Assert.Equal([4, 3, 4, 4, 3, 1, 2, 2], Booted.Run(workload with { Locking = Locking.Inherit }, "fp").Running);
    }

    [Theory]
    [InlineData(Locking.Inherit)]
    [InlineData(Locking.Ceiling)]
    public void Others_run_while_a_holder_sleeps_and_it_has_the_waiters_place_when_it_wakes(Locking locking)
    {
        Workload workload = Booted.Of(
            Guest.Job(1, arrival: 1) with { Priority = 1, Sections = [new("a", 0, 1)] },
            Guest.Job(6, arrival: 1) with { Priority = 2 },
            Guest.Process("sleep 2 | jmp $") with { Length = 2, Priority = 3, Sections = [new("a", 0, 2)] });

        Assert.Equal([3, 2, 2, 3, 3, 1, 2, 2, 2, 2], Booted.Run(workload with { Locking = locking, CyclesPerTick = 100 }, "fp").Running);
    }

    [Fact]
    public void An_aborted_job_frees_its_locks()
    {
        Workload workload = Booted.Of(
            Guest.Periodic(1, 10) with { Arrival = 1, Sections = [new("a", 0, 1)] },
            Guest.Periodic(9, 20) with { Deadline = 3, Sections = [new("a", 0, 9)] });

        Assert.Equal([2, 2, 2, 1, 0], Booted.Run(workload with { OnMiss = OnMiss.Abort, Ticks = 5 }).Running);
    }

    [Fact]
    public void A_holder_that_is_blocked_for_good_still_frees_its_lock_when_its_job_is_aborted()
    {
        Workload workload = Booted.Of(
            Guest.Process("sys 29") with { Period = 20, Wcet = 2, Deadline = 3, Sections = [new("a", 0, 2)] },
            Guest.Job(2) with { Sections = [new("a", 0, 2)] });

        Assert.Equal([1, 0, 0, 2, 2], Booted.Run(workload with { OnMiss = OnMiss.Abort }).Running);
    }
}
