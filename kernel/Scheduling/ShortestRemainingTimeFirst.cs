namespace MiniKernel.Scheduling;

/// <summary>The job nearest its end runs, which gives the least mean turnaround. A job of unknown length counts as endless.</summary>
internal sealed class ShortestRemainingTimeFirst : IScheduler
{
    private readonly List<IProcess> _ready = [];

    public void Enqueue(IProcess process) => _ready.Add(process);

    public void Dequeue(IProcess process) => _ready.Remove(process);

    public void Tick(IProcess? running)
    {
    }

    public Choice PickNext(IProcess? running) => _ready.MinBy(Order) switch
    {
        null => Choice.Idle,
        { Remaining: null } next => new Choice(next, "no length is known; it came first"),
        var next when next.Remaining < running?.Remaining => new Choice(next, $"{next.Remaining} ms left < {running.Remaining}"),
        var next => new Choice(next, $"{next.Remaining} ms left is the least"),
    };

    public IEnumerable<RunQueue> Queues() => [new("least left first", _ready.OrderBy(Order))];

    private static (long, long, int) Order(IProcess process) => (process.Remaining ?? long.MaxValue, process.Release, process.Pid);
}
