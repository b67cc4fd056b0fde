using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports.Charts;

/// <summary>What one process did, for drawing.</summary>
internal sealed class Lane(Process process, Func<int> capacity)
{
    public Process Process => process;

    public Band Running { get; } = new(capacity);

    public Band Ready { get; } = new(capacity);

    /// <summary>In a system call; not for a lock, nor between jobs.</summary>
    public Band Blocked { get; } = new(capacity);

    public Band Holding { get; } = new(capacity);

    public Band Awaiting { get; } = new(capacity);

    public Band Releases { get; } = new(capacity);

    /// <summary>Some may lie past the end of the run.</summary>
    public Band Deadlines { get; } = new(capacity);

    public Band Misses { get; } = new(capacity);

    /// <summary>The band that the process is in now, and since when.</summary>
    public (Band? Band, double Since) Open { get; set; }
}

/// <summary>A whole run, kept in bounded memory until it can be drawn to scale.</summary>
internal sealed class Chart
{
    /// <summary>Shared out among the lanes, for each kind of band.</summary>
    private const int MostStretches = 128 << 10;

    private readonly Dictionary<int, Lane> _lanes = [];
    private readonly int _mostLanes;
    private readonly Times _times;
    private readonly LockSpans _locks;

    /// <param name="workload">What runs.</param>
    /// <param name="mostLanes">A higher pid is not drawn.</param>
    public Chart(Workload workload, int mostLanes) => (_times, _mostLanes, _locks) = (new Times(workload), mostLanes, new LockSpans(Add));

    /// <summary>In ms.</summary>
    public double Length { get; private set; }

    /// <summary>In pid order, with an empty lane for a process that never arrived.</summary>
    public IReadOnlyList<Lane> Lanes(Kernel kernel)
    {
        foreach (Process process in kernel.Processes)
        {
            LaneOf(process);
        }

        return [.. _lanes.Values.OrderBy(lane => lane.Process.Pid)];
    }

    public void Observe(KernelEvent happened)
    {
        _locks.Observe(happened);
        double now = _times.Milliseconds(happened.Cycle);
        switch (happened)
        {
            case StateChanged change when LaneOf(change.Process) is { } lane:
                Enter(lane, now, change.State switch
                {
                    ProcessState.Running => lane.Running,
                    ProcessState.Ready => lane.Ready,
                    _ => change.Wait is { Kind: not WaitKind.Lock } ? lane.Blocked : null,
                });
                break;
            case Released or Arrived { Process.Period: null } when LaneOf(happened.Subject!) is { } lane:
                lane.Releases.Add(now, now);
                if (((happened as Released)?.Deadline ?? lane.Process.Deadline) is { } deadline)
                {
                    lane.Deadlines.Add(deadline, deadline);
                }

                break;
            case Missed miss:
                LaneOf(miss.Process)?.Misses.Add(now, now);
                break;
            case Ended:
                Length = now;
                _lanes.Values.ToList().ForEach(lane => Enter(lane, now, null));
                break;
        }
    }

    /// <summary>A step for an axis: 1, 2 or 5 times a power of ten.</summary>
    public static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return ((double[])[1, 2, 5, 10]).Select(factor => factor * power).First(step => step >= least * 0.999999);
    }

    private static void Enter(Lane lane, double now, Band? band)
    {
        if (now > lane.Open.Since)
        {
            lane.Open.Band?.Add(lane.Open.Since, now);
        }

        lane.Open = (band, now);
    }

    private void Add(LockSpan span)
    {
        Lane? lane = LaneOf(span.Process);
        (span.IsHeld ? lane?.Holding : lane?.Awaiting)?.Add(_times.Milliseconds(span.Start), _times.Milliseconds(span.End), span.Lock);
    }

    private Lane? LaneOf(Process process)
    {
        if (!_lanes.TryGetValue(process.Pid, out Lane? lane) && process.Pid <= _mostLanes)
        {
            _lanes.Add(process.Pid, lane = new Lane(process, () => Math.Min(MostStretches / _lanes.Count, 8192)));
        }

        return lane;
    }
}
