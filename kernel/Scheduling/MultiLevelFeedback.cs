namespace MiniKernel.Scheduling;

/// <summary>
/// The multi-level feedback queue of OSTEP. Everyone starts in the top queue, 0, and sinks a level for each allotment of
/// quanta used, so short and interactive jobs go first without anyone knowing their length. A boost ends starvation.
/// </summary>
internal sealed class MultiLevelFeedback(SchedulerContext context) : IScheduler
{
    private readonly List<IProcess>[] _queues = [.. context.Tuning.Quanta.Select(_ => new List<IProcess>())];
    private PerProcess<Standing> _standings = new(_ => new Standing());

    public void Enqueue(IProcess process) => _queues[_standings[process].Level].Add(process);

    public void Dequeue(IProcess process) => _queues[_standings[process].Level].Remove(process);

    public void Tick(IProcess? running)
    {
        if (running is not null && ++_standings[running].Ticks == context.Tuning.Quanta[_standings[running].Level])
        {
            EndQuantum(running, _standings[running]);
        }

        if (context.Tuning.Boost > 0 && context.Now % context.Tuning.Boost == 0)
        {
            Boost();
        }
    }

    public Choice PickNext(IProcess? running)
    {
        int level = Array.FindIndex(_queues, queue => queue.Count > 0);
        return level < 0 ? Choice.Idle : new Choice(_queues[level][0], $"first in queue {level}, the highest in use");
    }

    public void Requeue(IProcess process, RequeueCause cause)
    {
        if (cause == RequeueCause.Yield)
        {
            Dequeue(process);
            Enqueue(process);
        }
    }

    public IEnumerable<RunQueue> Queues() => _queues.Select((queue, level) => new RunQueue("queue", queue, level));

    public Quantum? QuantumOf(IProcess process)
    {
        int length = context.Tuning.Quanta[_standings[process].Level];
        return new(length, length - _standings[process].Ticks);
    }

    private void EndQuantum(IProcess process, Standing standing)
    {
        Dequeue(process);
        standing.Ticks = 0;
        int allotment = standing.Level < context.Tuning.Allotments.Count ? context.Tuning.Allotments[standing.Level] : 1;
        if (standing.Level < _queues.Length - 1 && ++standing.Quanta == allotment)
        {
            (standing.Level, standing.Quanta) = (standing.Level + 1, 0);
            context.Announce($"{process} used its allotment and sinks to queue {standing.Level}");
        }

        Enqueue(process);
    }

    private void Boost()
    {
        for (int level = _queues.Length - 1; level > 0; level--)
        {
            _queues[0].AddRange(_queues[level]);
            _queues[level].Clear();
        }

        // Forgetting every standing gives the sleepers a fresh start too.
        _standings = new(_ => new Standing());
        context.Announce("boost: everyone is back in queue 0");
    }

    private sealed class Standing
    {
        public int Level { get; set; }

        /// <summary>Used of the current quantum.</summary>
        public int Ticks { get; set; }

        /// <summary>Used of this level's allotment.</summary>
        public int Quanta { get; set; }
    }
}
