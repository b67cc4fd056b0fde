using MiniKernel.Analysis;
using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Programs.Workloads;
using MiniKernel.Tests.Support;
using MiniKernel.Tui.Reports.Analysis;

namespace MiniKernel.Tests.Kernel.Analysis;

/// <summary>The analysis and the machine share no code, so each checks the other.</summary>
public class AgreementTests
{
    [Theory]
    [InlineData("rms")]
    [InlineData("dm")]
    [InlineData("fp")]
    [InlineData("edf")]
    public void On_synchronous_sets_the_analysis_is_exact(string policy)
    {
        var verdicts = new HashSet<Verdict>();
        for (int seed = 0; seed < Fuzz.Count(150); seed++)
        {
            Workload set = new RandomWorkloads(seed).Synchronous(load: 1);
            AnalysisResult result = Schedulability.Analyze(set, policy);

            // An overload of 1/120 takes many hyperperiods to use up a long deadline.
            long ticks = RandomWorkloads.Hyperperiod * (result.Load.Utilization.CompareToOne > 0 ? 200 : 2);
            var machine = new Booted(set with { Ticks = ticks }, policy);
            while (machine.Kernel.Ending is null
                && (machine.Kernel.Now < 2 * RandomWorkloads.Hyperperiod || !machine.Events.OfType<Missed>().Any()))
            {
                machine.Kernel.Run(machine.Kernel.Machine.Cycles + RandomWorkloads.Hyperperiod);
            }

            Check(set, policy, result.Verdict == (machine.Events.OfType<Missed>().Any() ? Verdict.Unschedulable : Verdict.Schedulable));
            bool runsOn = set.OnMiss == OnMiss.Continue;
            foreach (ProcessResult process in result.Processes.Where(process => runsOn && process.Response?.Worst > 0))
            {
                double[] measured = Responses(machine, process.Member.Pid);
                Check(set, policy, measured[0] == process.Response!.First && measured.Max() == process.Response.Worst);
            }

            verdicts.Add(result.Verdict);
        }

        Assert.Equal([Verdict.Schedulable, Verdict.Unschedulable], verdicts.Order());
    }

    [Theory]
    [InlineData("rms")]
    [InlineData("dm")]
    [InlineData("fp")]
    [InlineData("edf")]
    [InlineData("linux")]
    [InlineData("fifo")]
    [InlineData("srtf")]
    [InlineData("mlfq")]
    public void With_locks_offsets_and_one_off_jobs_the_machine_stays_within_the_bounds(string policy)
    {
        int guaranteed = 0;
        for (int seed = 0; seed < Fuzz.Count(240); seed++)
        {
            var random = new RandomWorkloads(seed);
            Workload set = random.WithOffsets(seed % 4 == 0 ? random.Mixed() : random.Synchronous(load: 0.75));
            set = random.WithSections(set, (Locking)(seed % 3)) with { Ticks = 2 * RandomWorkloads.Hyperperiod };
            AnalysisResult result = Schedulability.Analyze(set, policy);
            var machine = Booted.Run(set, policy);

            Check(set, policy, result.Deadlock.Count > 0 || !machine.Events.OfType<Deadlocked>().Any());
            foreach (ProcessResult process in result.Processes)
            {
                bool missed = machine.Events.OfType<Missed>().Any(miss => miss.Process.Pid == process.Member.Pid);
                Check(set, policy, !(missed && process.Verdict == Verdict.Schedulable));
                Check(set, policy, !Responses(machine, process.Member.Pid).Any(response => response > process.Response?.Worst));
            }

            Assert.EndsWith(".", AnalysisText.Lines(result)[^1]);
            guaranteed += result.Verdict == Verdict.Schedulable ? 1 : 0;
        }

        Assert.InRange(guaranteed, Fuzz.Count(24), Fuzz.Count(216));
    }

    [Theory]
    [InlineData("rms")]
    [InlineData("dm")]
    [InlineData("fp")]
    [InlineData("edf")]
    public void A_job_that_runs_once_and_is_called_unschedulable_does_miss(string policy)
    {
        int condemned = 0;
        for (int seed = 0; seed < Fuzz.Count(400); seed++)
        {
            Workload set = new RandomWorkloads(seed).Mixed();
            set = set with { Processes = [.. set.Processes.Select(process => process with { Arrival = 0 })] };
            var machine = Booted.Run(set, policy);

            foreach (ProcessResult process in Schedulability.Analyze(set, policy).Processes
                .Where(process => process is { Verdict: Verdict.Unschedulable, Member.Spec.IsPeriodic: false }))
            {
                Check(set, policy, machine.Events.OfType<Missed>().Any(miss => miss.Process.Pid == process.Member.Pid));
                condemned++;
            }
        }

        Assert.True(condemned > 5, $"only {condemned} jobs were called unschedulable");
    }

    [Theory]
    [InlineData(Locking.None, "ccbbabbbbccaaac")]
    [InlineData(Locking.Inherit, "ccbbaccabaabbbc")]
    [InlineData(Locking.Ceiling, "ccccaaaabbbbbbc")]
    public void The_inversion_sample_runs_as_its_exercise_says(Locking locking, string expected) => Assert.Equal(
        expected,
        string.Concat(Booted.Run(Sample("inversion") with { Locking = locking }).Running.Select(pid => " abc"[pid])));

    [Theory]
    [InlineData("pathfinder", "fp", Locking.None, 22)]
    [InlineData("pathfinder", "fp", Locking.Inherit, 0)]
    [InlineData("rms-vs-edf", "rms", Locking.None, 8)]
    [InlineData("rms-vs-edf", "edf", Locking.None, 0)]
    [InlineData("cs2106-miss", "rms", Locking.None, 8)]
    public void A_sample_first_misses_when_its_description_says(string name, string policy, Locking locking, long time)
    {
        Workload sample = Sample(name) with { Locking = locking };
        Assert.Equal(time, Booted.Run(sample, policy).Events.OfType<Missed>().FirstOrDefault()?.Deadline ?? 0);
        Assert.Equal(time == 0, Schedulability.Analyze(sample, policy).Passes);
    }

    [Theory]
    [InlineData(Locking.None, true)]
    [InlineData(Locking.Inherit, true)]
    [InlineData(Locking.Ceiling, false)]
    public void Only_a_ceiling_saves_the_deadlock_sample(Locking locking, bool deadlocks)
    {
        Workload sample = Sample("deadlock") with { Locking = locking };
        Assert.Equal(deadlocks, Booted.Run(sample).Events.OfType<Deadlocked>().Any());
        Assert.Equal(deadlocks, Schedulability.Analyze(sample, "fp").Deadlock.Count > 0);
    }

    private static Workload Sample(string name) => WorkloadLoader.Load([name]).Workload with { CyclesPerTick = 10 };

    private static double[] Responses(Booted machine, int pid) =>
        [.. machine.Events.OfType<JobCompleted>().Where(job => job.Process.Pid == pid).Select(job => job.Response)];

    private static void Check(Workload set, string policy, bool holds)
    {
        if (!holds)
        {
            string working = string.Join('\n', AnalysisText.Lines(Schedulability.Analyze(set, policy)));
            Assert.Fail($"{WorkloadWriter.ToToml(set with { Scheduler = policy })}\n{working}");
        }
    }
}
