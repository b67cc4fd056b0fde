namespace MiniKernel.Scheduling;

/// <summary>
/// What the real-time policies share: the lowest rank runs, at once, and ties go to the lower pid.
/// Processes with no rank share the idle time round-robin, a tick each.
/// </summary>
/// <param name="rankName">What the reasons call the rank, such as "period".</param>
public abstract class RankedScheduler(string rankName) : IScheduler
{
    private readonly List<(long Rank, IProcess Process)> _ready = [];
    private readonly List<IProcess> _preempted = [];
    private readonly RoundRobin _background = new(quantum: 1);

    /// <summary>The jobs that lost the CPU unfinished, the most recent last.</summary>
    protected IReadOnlyList<IProcess> Preempted => _preempted;

    public void Enqueue(IProcess process)
    {
        if (Rank(process) is not { } rank)
        {
            _background.Enqueue(process);
            return;
        }

        int place = _ready.Count;
        while (place > 0 && (_ready[place - 1].Rank, _ready[place - 1].Process.Pid).CompareTo((rank, process.Pid)) > 0)
        {
            place--;
        }

        _ready.Insert(place, (rank, process));
    }

    public void Dequeue(IProcess process)
    {
        _ready.RemoveAll(entry => entry.Process == process);
        _preempted.Remove(process);
        _background.Dequeue(process);
    }

    /// <summary>A renice that leaves the rank as it was must not cost the process its place.</summary>
    public void Requeue(IProcess process, RequeueCause cause)
    {
        long? rank = Rank(process);
        bool isInPlace = rank is null ? !_ready.Exists(entry => entry.Process == process) : _ready.Contains((rank.Value, process));
        if (cause != RequeueCause.Renice || !isInPlace)
        {
            Dequeue(process);
            Enqueue(process);
        }
    }

    public virtual void Tick(IProcess? running) => _background.Tick(running is not null && Rank(running) is null ? running : null);

    public Choice PickNext(IProcess? running)
    {
        Choice choice = _ready.Count > 0 ? Choose(_ready[0].Process, running) : _background.PickNext(running);
        if (running is not null && running != choice.Process && Rank(running) is not null && !_preempted.Contains(running))
        {
            _preempted.Add(running);
        }

        if (choice.Process is not null)
        {
            _preempted.Remove(choice.Process);
        }

        return choice;
    }

    public IEnumerable<RunQueue> Queues() =>
    [
        new("ready", _ready.Select(entry => entry.Process).Except(_preempted)),
        new("pre-empted", Enumerable.Reverse(_preempted)),
        .. _background.Queues().Where(queue => queue.Processes.Any()).Select(queue => queue with { Name = "idle time" }),
    ];

    /// <summary>Lower runs first. It is read when the process is enqueued or requeued.</summary>
    protected abstract long? Rank(IProcess process);

    /// <summary>Decides between the best-ranked process and the one that is running.</summary>
    protected virtual Choice Choose(IProcess best, IProcess? running)
    {
        IProcess? rival = running is not null && running != best ? running : _ready.Count > 1 ? _ready[1].Process : null;
        if (rival is null || Rank(rival) is null)
        {
            return new Choice(best, rival is null ? "the only job that is ready" : "a job comes before idle-time work");
        }

        return Rank(best) == Rank(rival)
            ? new Choice(best, $"{rankName} {Rank(best)} ties with {rival}'s; lower pid")
            : new Choice(best, $"{rankName} {Rank(best)} < {Rank(rival)}");
    }
}
