using MiniKernel.Boot;
using MiniKernel.Core;
using MiniKernel.Events;
using MiniKernel.Scheduling;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Kernel.Scheduling;

/// <summary>The rules that no published schedule exercises, each with a schedule worked out from the rule.</summary>
public class PolicyRuleTests
{
    /// <summary>Priority 139 gets 2 ms, 138 gets 3 ms, and so on.</summary>
    private static readonly Tuning ShortQuanta = new() { QuantumMin = 2, QuantumStep = 1, Quantum = 2 };

    [Fact]
    public void Under_linux_a_preempted_process_keeps_its_place_and_the_rest_of_its_quantum() =>
        Assert.Equal("1331122211", Schedule("linux", 10, Guest.Hog(138), Guest.Hog(138), Guest.Job(2, arrival: 1) with { Priority = 0 }));

    [Fact]
    public void Under_linux_a_process_that_wakes_joins_the_tail_with_what_it_had_left() =>
        Assert.Equal("11222122211", Schedule("linux", 11, Guest.Periodic(2, 4) with { Priority = 138 }, Guest.Hog(138)));

    [Fact]
    public void Under_rr_an_arrival_queues_ahead_of_the_quantum_that_just_ended() =>
        Assert.Equal("112211", Schedule("rr", 6, Guest.Hog(), Guest.Job(2, arrival: 2)));

    [Fact]
    public void Under_edf_the_running_job_stays_on_a_tie() =>
        Assert.Equal("2221", Schedule("edf", 4, Guest.Periodic(1, 5) with { Arrival = 1 }, Guest.Periodic(3, 6)));

    [Fact]
    public void Under_rms_a_tie_goes_to_the_lower_pid_even_against_the_running_job() =>
        Assert.Equal("2122", Schedule("rms", 4, Guest.Periodic(1, 6) with { Arrival = 1 }, Guest.Periodic(3, 6)));

    [Theory]
    [InlineData("rms")]
    [InlineData("dm")]
    [InlineData("edf")]
    public void Processes_with_no_period_share_the_idle_time(string scheduler) =>
        Assert.Equal("31213212", Schedule(scheduler, 8, Guest.Hog(), Guest.Hog(0), Guest.Periodic(1, 4)));

    [Theory]
    [InlineData("sjf", "2221111")]
    [InlineData("srtf", "2322111")]
    public void A_job_of_unknown_length_counts_as_endless(string scheduler, string expected) =>
        Assert.Equal(expected, Schedule(scheduler, 7, Guest.Hog(), Guest.Job(3), Guest.Job(1, arrival: scheduler == "srtf" ? 1 : 5)));

    [Theory]
    [InlineData(15, 135, 28, 28)]
    [InlineData(-15, 105, 88, 48)]
    public void Renice_recomputes_the_quantum_and_caps_what_is_left(int adjustment, int priority, long quantum, long left)
    {
        var run = new Booted(Booted.Of(Guest.Hog(), Guest.Hog(130)));
        run.Kernel.Run(untilCycle: 100);

        run.Kernel.Apply(new Renice(1, adjustment));

        var process = run.Kernel.Processes[0];
        Assert.Equal(new Quantum(quantum, left), run.Kernel.QuantumOf(process));
        Assert.Equal(priority, run.Kernel.Queues().Single(queue => queue.Processes.Contains(process)).Level);
        Assert.Equal(priority < 130 ? 1 : 2, run.Kernel.Current!.Pid);
    }

    [Theory]
    [InlineData(5, -15, 0)]
    [InlineData(130, 15, 139)]
    [InlineData(100, 99, 115)]
    [InlineData(100, -99, 85)]
    public void Nice_moves_a_priority_by_at_most_15_within_0_to_139(int priority, int adjustment, int expected) =>
        Assert.Equal(
            expected, Guest.Run(Guest.Process($"sys 34, {adjustment} | sys 1") with { Priority = priority }).Kernel.Processes[0].Priority);

    [Fact]
    public void A_renice_from_outside_beyond_15_is_refused() =>
        Assert.Contains("-15 to 15", new Booted(Booted.Of(Guest.Hog())).Kernel.Refusal(new Renice(1, 16)));

    [Fact]
    public void A_thousand_processes_each_get_their_quantum_before_the_swap()
    {
        var run = Booted.Run(Booted.Of([.. Enumerable.Repeat(Guest.Hog(139), 1000)]) with { Tuning = ShortQuanta, Ticks = 2001 });

        Assert.Equal([.. Enumerable.Range(1, 1000).SelectMany(pid => new[] { pid, pid }), 1], run.Running);
        Assert.Equal(20_000, Assert.Single(run.Events.OfType<ListsSwapped>()).Cycle);
    }

    [Fact]
    public void A_preemption_carries_its_reason()
    {
        var run = Booted.Run(Booted.Of(Guest.Periodic(1, 4), Guest.Periodic(2, 8), Guest.Periodic(3, 12)));

        Assert.Equal(
            "P1 pre-empts P3: period 4 < 12", run.Events.OfType<Switched>().First(it => it.Departure == Departure.Preempted).Describe());
    }

    private static string Schedule(string scheduler, long ticks, params ProcessSpec[] processes) =>
        string.Concat(Booted.Run(Booted.Of(processes) with { Ticks = ticks, Tuning = ShortQuanta }, scheduler).Running);
}
