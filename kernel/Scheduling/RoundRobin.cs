namespace MiniKernel.Scheduling;

/// <summary>The head of the queue runs for one quantum, then goes to the tail.</summary>
internal sealed class RoundRobin : IScheduler
{
    private readonly List<IProcess> _queue = [];
    private readonly int _quantum;
    private int _used;

    public RoundRobin(SchedulerContext context) => _quantum = context.Tuning.Quantum;

    internal RoundRobin(int quantum) => _quantum = quantum;

    private IProcess? Head => _queue.Count > 0 ? _queue[0] : null;

    public void Enqueue(IProcess process) => _queue.Add(process);

    public void Dequeue(IProcess process)
    {
        if (process == Head)
        {
            _used = 0;
        }

        _queue.Remove(process);
    }

    public void Tick(IProcess? running)
    {
        if (running is not null)
        {
            _used++;
        }
    }

    public Choice PickNext(IProcess? running)
    {
        if (Head is not { } head)
        {
            return Choice.Idle;
        }

        if (_used < _quantum)
        {
            return new Choice(head, "it is its turn");
        }

        // Done here and not in Tick, so that whoever arrived at this tick is already in the queue, ahead.
        Dequeue(head);
        Enqueue(head);
        return new Choice(Head, $"{head} used its quantum of {_quantum}");
    }

    public void Requeue(IProcess process, RequeueCause cause)
    {
        if (cause != RequeueCause.Renice)
        {
            Dequeue(process);
            Enqueue(process);
        }
    }

    public IEnumerable<RunQueue> Queues() => [new("ready", _queue)];

    public Quantum? QuantumOf(IProcess process) => new(_quantum, process == Head ? _quantum - _used : _quantum);
}
