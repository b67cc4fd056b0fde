using MiniKernel.Boot;
using MiniKernel.Programs.Text;
using MiniKernel.Scheduling;

namespace MiniKernel.Programs.Workloads.Rules;

/// <summary>A rule that a workload breaks. <paramref name="Key"/> is spelled as in TOML.</summary>
/// <param name="Pid">The process at fault, or 0 for the workload as a whole.</param>
/// <param name="Key">The key at fault.</param>
/// <param name="Message">The cause and its mend, naming the process and the key.</param>
/// <param name="Section">Which of the process's sections is at fault, counted from 0.</param>
public sealed record Violation(int Pid, string Key, string Message, int? Section = null);

/// <summary>What a workload must satisfy to boot, whatever it was read from.</summary>
public static class WorkloadRules
{
    internal const int LongestName = 100;
    internal const int MostSections = 64;
    internal const int MostQueues = 64;

    public static IReadOnlyList<Violation> Check(Workload workload)
    {
        var found = new List<Violation>();
        CheckSettings(workload, new Subject(found, 0, ""));
        for (int pid = 1; pid <= Math.Min(workload.Processes.Count, Limits.Processes); pid++)
        {
            ProcessSpec process = workload.Processes[pid - 1];
            var subject = new Subject(found, pid, $"process {pid} ({ProblemList.Shorten(process.Name)}): ");
            CheckProcess(process, subject);
            CheckSections(process, subject);
        }

        return found;
    }

    private static void CheckSettings(Workload workload, Subject subject)
    {
        if (workload.Processes.Count == 0)
        {
            subject.Add("process", "the workload has no process; add one (in a file, under a line [[process]])");
        }
        else if (workload.Processes.Count > Limits.Processes)
        {
            subject.Add("process", $"the workload has more processes than the limit of {Limits.Processes}");
        }

        if (workload.Scheduler is { } scheduler)
        {
            CheckScheduler(scheduler, subject);
        }

        subject.Within("ticks", workload.Ticks, 1, Limits.Time);
        subject.Within("runs", workload.Runs, 1, int.MaxValue);
        subject.Within("cycles_per_tick", workload.CyclesPerTick, 1, Limits.CyclesPerTick);
        CheckTuning(workload.Tuning, subject);
    }

    private static void CheckScheduler(string scheduler, Subject subject)
    {
        string[] names = [.. Policies.All.Select(policy => policy.Name)];
        if (scheduler.EndsWith(".cs", StringComparison.OrdinalIgnoreCase))
        {
            subject.Add("scheduler", "a workload may not name a scheduler file, because that is code that runs on your computer; "
                + $"remove the line and, if you trust the file, give it on the command line: -s {ProblemList.Shorten(scheduler)}");
        }
        else if (!names.Contains(scheduler))
        {
            subject.Add("scheduler", $"unknown scheduler '{ProblemList.Shorten(scheduler)}'{ProblemList.Offer(scheduler, names)}");
        }
    }

    private static void CheckTuning(Tuning tuning, Subject subject)
    {
        subject.Within("quantum", tuning.Quantum, 1, int.MaxValue);
        subject.Within("boost", tuning.Boost, 0, int.MaxValue);
        subject.Within("quantum_min", tuning.QuantumMin, 1, int.MaxValue);
        subject.Within("quantum_step", tuning.QuantumStep, 0, int.MaxValue);
        if (tuning.Quanta.Count is 0 or > MostQueues)
        {
            subject.Add("quanta", $"quanta must list one quantum for each of 1 to {MostQueues} queues, such as [10, 20, 40]");
        }
        else if (tuning.Allotments.Count > tuning.Quanta.Count)
        {
            subject.Add("allotments", $"there are {tuning.Allotments.Count} allotments for {tuning.Quanta.Count} queues; "
                + "give quanta as many numbers as allotments");
        }

        if (tuning.Quanta.Any(quantum => quantum < 1))
        {
            subject.Add("quanta", "every number in quanta must be at least 1");
        }

        if (tuning.Allotments.Any(allotment => allotment < 1))
        {
            subject.Add("allotments", "every number in allotments must be at least 1");
        }
    }

    private static void CheckProcess(ProcessSpec process, Subject subject)
    {
        if (string.IsNullOrWhiteSpace(process.Name) || process.Name.Length > LongestName)
        {
            subject.Add("name", $"name must have 1 to {LongestName} characters");
        }

        if (process.Args.Any(argument => argument.Contains('\0')))
        {
            subject.Add("args", "args cannot hold the character 0, which ends a C string; remove it");
        }

        subject.Within("priority", process.Priority, ProcessSpec.HighestPriority, ProcessSpec.LowestPriority);
        subject.Within("arrival", process.Arrival, 0, Limits.Time);
        subject.Within("period", process.Period, 1, Limits.Time);
        subject.Within("wcet", process.Wcet, 1, Limits.Time);
        subject.Within("deadline", process.Deadline, 1, Limits.Time);
        subject.Within("length", process.Length, 1, Limits.Time);
        switch (process)
        {
            case { Period: not null, Length: not null }:
                subject.Add("length", "length is for a process with no period; remove it, and give the CPU time of each job as wcet");
                break;
            case { Period: not null, Wcet: null }:
                subject.Add("period", "period needs wcet, the CPU time of each job; add it");
                break;
            case { Period: null, Wcet: not null }:
                subject.Add("wcet", "wcet needs period; add one, or give a process that runs once a length instead");
                break;
        }
    }

    private static void CheckSections(ProcessSpec process, Subject subject)
    {
        if (process.Sections.Count > MostSections)
        {
            subject.Add("sections", $"there are more sections than the limit of {MostSections}");
            return;
        }

        for (int index = 0; index < process.Sections.Count; index++)
        {
            Section section = process.Sections[index];
            Subject part = subject with { Prefix = $"{subject.Prefix}section {index + 1}: ", Section = index };
            if (string.IsNullOrWhiteSpace(section.Lock) || section.Lock.Length > LongestName)
            {
                part.Add("lock", $"lock must be a name of 1 to {LongestName} characters");
            }

            if (!(part.Within("start", section.Start, 0, Limits.Time) & part.Within("length", section.Length, 1, Limits.Time)))
            {
                continue;
            }

            if (process.Budget > 0 && section.End > process.Budget)
            {
                string budget = process.Wcet is null ? "length" : "wcet";
                part.Add("length", $"it ends at {section.End}, past the process's {budget} of {process.Budget}; "
                    + "shorten it or start sooner");
            }

            if (process.Sections.Take(index).FirstOrDefault(earlier => Collide(earlier, section)) is { } other)
            {
                part.Add("start", $"it overlaps the section from {other.Start} to {other.End} on the same lock, "
                    + "so the process would wait for itself; merge the two or move one");
            }
        }
    }

    private static bool Collide(Section a, Section b) => a.Lock == b.Lock && a.Start < b.End && b.Start < a.End;

    /// <summary>The part of the workload that is being checked.</summary>
    private sealed record Subject(List<Violation> Found, int Pid, string Prefix, int? Section = null)
    {
        public void Add(string key, string message) => Found.Add(new Violation(Pid, key, Prefix + message, Section));

        public bool Within(string key, long? value, long least, long most)
        {
            if (!(value < least || value > most))
            {
                return true;
            }

            bool tooSmall = value < least && most >= Limits.CyclesPerTick;
            Add(key, $"{key} is {value}; it must be {(tooSmall ? $"at least {least}" : $"from {least} to {most:N0}")}");
            return false;
        }
    }
}
