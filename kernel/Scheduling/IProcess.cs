namespace MiniKernel.Scheduling;

/// <summary>What a policy may know of a process or thread. Times are ms. It prints as "P" and its pid.</summary>
/// <remarks>Only the kernel implements this, so it can gain members without breaking a policy.</remarks>
public interface IProcess
{
    int Pid { get; }

    string Name { get; }

    /// <summary>From 0 to 139; lower runs first.</summary>
    int Priority { get; }

    /// <summary>When it first became runnable.</summary>
    long Arrival { get; }

    long? Period { get; }

    /// <summary>How long after its release each job is due.</summary>
    long? RelativeDeadline { get; }

    /// <summary>When its current job was released. A process with no period is one job, released on arrival.</summary>
    long Release { get; }

    /// <summary>When its current job is due.</summary>
    long? Deadline { get; }

    /// <summary>The CPU time that a job may use: the workload's <c>wcet</c> or <c>length</c>.</summary>
    long? Budget { get; }

    /// <summary>The ticks charged to its current job.</summary>
    long Used { get; }

    /// <summary>The budget that its current job has left.</summary>
    long? Remaining { get; }
}
