using MiniKernel.Boot;
using MiniKernel.Tests.Kernel.Analysis;

namespace MiniKernel.Tests.Kernel;

/// <summary>Small workloads with small numbers, so that ties and coincidences are common.</summary>
internal sealed class RandomWorkloads(int seed)
{
    /// <summary>Every period divides this.</summary>
    public const int Hyperperiod = 120;

    private static readonly int[] Periods = [3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 30];
    private static readonly string[] Locks = ["a", "b", "c"];

    private readonly Random _random = new(seed);

    /// <summary>Released together, with a utilization around 1 and deadlines on both sides of the period.</summary>
    public Workload Synchronous(double load = 0.9)
    {
        int count = _random.Next(1, 6);
        return Tuned(Enumerable.Range(0, count).Select(_ => Periodic(load / count)));
    }

    public Workload OneOff() => Tuned(Enumerable.Range(0, _random.Next(1, 7)).Select(_ => Job()));

    public Workload Mixed() => Tuned(Enumerable.Range(0, _random.Next(2, 7)).Select(_ => _random.Next(2) == 0 ? Job() : Periodic(0.2)));

    public Workload WithOffsets(Workload workload) =>
        workload with { Processes = [.. workload.Processes.Select(process => process with { Arrival = _random.Next(8) })] };

    public Workload WithSections(Workload workload, Locking locking) => workload with
    {
        Locking = locking,
        Processes = [.. workload.Processes.Select(process => process with { Sections = Sections((int)(process.Budget ?? 6)) })],
    };

    private Section[] Sections(int budget) =>
    [
        .. Locks.Where(_ => _random.Next(5) < 2).OrderBy(_ => _random.Next())
            .Select(name => (Name: name, Start: _random.Next(budget)))
            .Select(section => new Section(section.Name, section.Start, _random.Next(1, budget - section.Start + 1))),
    ];

    private ProcessSpec Periodic(double share)
    {
        int period = Periods[_random.Next(Periods.Length)];
        int wcet = Math.Max(1, (int)(period * share * 2 * _random.NextDouble()));
        long? deadline = _random.Next(2) == 0 ? null : _random.Next(wcet, wcet + (2 * period));
        return Sets.Task(wcet, period, deadline) with { Priority = Priority() };
    }

    private ProcessSpec Job() => new()
    {
        Name = "job",
        Priority = Priority(),
        Arrival = _random.Next(3) == 0 ? 0 : _random.Next(20),
        Length = _random.Next(8) == 0 ? null : _random.Next(1, 16),
        Deadline = _random.Next(4) == 0 ? _random.Next(5, 60) : null,
    };

    private int Priority() => _random.Next(136, 140);

    private Workload Tuned(IEnumerable<ProcessSpec> processes)
    {
        int queues = _random.Next(1, 4);
        return Sets.Of(processes) with
        {
            Ticks = Hyperperiod,
            OnMiss = _random.Next(4) == 0 ? OnMiss.Abort : OnMiss.Continue,
            Tuning = new Tuning
            {
                Quantum = _random.Next(1, 5),
                Quanta = [.. Enumerable.Range(0, queues).Select(_ => _random.Next(1, 5))],
                Allotments = [.. Enumerable.Range(0, queues).Select(_ => _random.Next(1, 4))],
                Boost = _random.Next(2) * _random.Next(3, 25),
                QuantumMin = _random.Next(1, 4),
                QuantumStep = _random.Next(3),
            },
        };
    }
}
