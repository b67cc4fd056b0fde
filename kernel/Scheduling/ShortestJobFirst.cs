namespace MiniKernel.Scheduling;

/// <summary>When the CPU falls free the shortest job takes it, and keeps it. A job of unknown length counts as endless.</summary>
internal sealed class ShortestJobFirst : IScheduler
{
    private readonly List<IProcess> _ready = [];

    public void Enqueue(IProcess process) => _ready.Add(process);

    public void Dequeue(IProcess process) => _ready.Remove(process);

    public void Tick(IProcess? running)
    {
    }

    public Choice PickNext(IProcess? running) => running is not null
        ? new Choice(running, "a job keeps the CPU until it ends")
        : _ready.MinBy(Order) switch
        {
            null => Choice.Idle,
            { Budget: null } next => new Choice(next, "no length is known; it came first"),
            var next => new Choice(next, $"length {next.Budget} is the shortest"),
        };

    public IEnumerable<RunQueue> Queues() => [new("shortest first", _ready.OrderBy(Order))];

    private static (long, long, int) Order(IProcess process) => (process.Budget ?? long.MaxValue, process.Release, process.Pid);
}
