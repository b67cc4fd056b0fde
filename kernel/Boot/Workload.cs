namespace MiniKernel.Boot;

/// <summary>Everything that decides a run. Times are ticks of 1 ms.</summary>
public sealed record Workload
{
    public const int DefaultCyclesPerTick = 10_000;

    public required string Name { get; init; }

    public string Description { get; init; } = "";

    /// <summary>Pids count from 1 in this order.</summary>
    public required IReadOnlyList<ProcessSpec> Processes { get; init; }

    /// <summary>What <c>execve</c> may start, besides the processes' own programs.</summary>
    public IReadOnlyList<Executable> Programs { get; init; } = [];

    /// <summary>The built-in policy that the file asks for.</summary>
    public string? Scheduler { get; init; }

    public long? Ticks { get; init; }

    public int? Runs { get; init; }

    public int CyclesPerTick { get; init; } = DefaultCyclesPerTick;

    public Tuning Tuning { get; init; } = new();

    public Locking Locking { get; init; }

    public OnMiss OnMiss { get; init; }

    /// <summary>The power of ten by which the file's times were multiplied to make them whole.</summary>
    public long TimeScale { get; init; } = 1;

    public bool IsPeriodic => Processes.Any(process => process.IsPeriodic);

    public string SchedulerOrDefault => Scheduler ?? (IsPeriodic ? "rms" : "linux");
}

/// <summary>What happens to the holder of a lock that a more urgent process needs.</summary>
public enum Locking
{
    /// <summary>Nothing, so priority inversion has no bound.</summary>
    None,

    /// <summary>It runs in the place of whoever waits for it.</summary>
    Inherit,

    /// <summary>From the moment it takes the lock, only a process more urgent than every user of the lock pre-empts it.</summary>
    Ceiling,
}

/// <summary>What happens to a job that is unfinished at its deadline.</summary>
public enum OnMiss
{
    /// <summary>It runs on, and later releases wait behind it.</summary>
    Continue,

    Abort,
}
