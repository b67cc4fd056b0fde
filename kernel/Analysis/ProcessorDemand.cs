using System.Numerics;

namespace MiniKernel.Analysis;

/// <summary>The timing of a periodic process.</summary>
internal readonly record struct PeriodicTask(long Cost, long Period, long Deadline);

/// <summary>
/// The test for earliest deadline first: in no interval t may the jobs that are both released and due in it need more than t
/// (Baruah, Rosier and Howell, 1990). With locks, the blocking by jobs that are due later is added (Baker, 1991).
/// </summary>
internal sealed class ProcessorDemand
{
    private const int PointsKept = 24;
    private const int DeadlinesInOrder = 100_000;

    private readonly PeriodicTask[] _tasks;
    private readonly Ratio _load;
    private readonly Effort _effort;

    /// <summary>The blocking in an interval as long as each task's deadline, and shorter than the next one's.</summary>
    private readonly long[] _blocking;

    /// <summary>Demand never exceeds U t by more than this, over the hyperperiod, once t is past every deadline.</summary>
    private readonly BigInteger _surplus;

    private ProcessorDemand(PeriodicTask[] tasks, Ratio load, long[] blocking, Effort effort)
    {
        (_tasks, _load, _blocking, _effort) = (tasks, load, blocking, effort);
        _surplus = tasks.Aggregate(blocking[^1] * load.Denominator, (sum, task) =>
            sum + (load.Denominator / task.Period * task.Cost * (task.Period - task.Deadline)));
    }

    /// <summary>Tests periodic processes, which come in order of relative deadline.</summary>
    public static DemandResult Test(Member[] periodic, Ratio load, BlockingTerms locks, Effort effort)
    {
        PeriodicTask[] tasks = [.. periodic.Select(member => member.Spec)
            .Select(process => new PeriodicTask(process.Wcet!.Value, process.Period!.Value, process.RelativeDeadline!.Value))];
        long[] blocking = [.. tasks.Select((_, level) => locks.Below(level)?.Time).OfType<long>()];
        var density = Ratio.Sum(tasks.Select(task => (task.Cost, Math.Min(task.Deadline, task.Period))));
        var result = new DemandResult(DemandProof.Limit, density);
        bool isBlocked = blocking.Any(time => time > 0);
        return result switch
        {
            _ when load.CompareToOne > 0 => result with { Proof = DemandProof.Utilization },
            _ when blocking.Length < tasks.Length => result,
            _ when !isBlocked && tasks.All(task => task.Deadline >= task.Period) => result with { Proof = DemandProof.Utilization },
            _ => new ProcessorDemand(tasks, load, blocking, effort).Search(result, isBlocked),
        };
    }

    /// <summary>Tries the plainest method first, since that is the one a student would show.</summary>
    private DemandResult Search(DemandResult result, bool isBlocked)
    {
        result = result with { Horizon = Horizon() };
        return CheckInOrder(result)
            ?? (!isBlocked && result.Density.CompareToOne <= 0 ? result with { Proof = DemandProof.Density } : null)
            ?? (!isBlocked && _load.CompareToOne == 0 ? CheckRemainders(result) : null)
            ?? CheckBackwards(result)
            ?? result;
    }

    private BigInteger Horizon()
    {
        long longest = _tasks[^1].Deadline;
        BigInteger repeats = _load.Denominator + (_blocking.Any(time => time > 0) ? longest : 0);

        // Demand and time are whole numbers, so a surplus of less than 1 never shows.
        BigInteger catchesUp = _surplus < _load.Denominator ? 0 : _load.Slack.IsZero ? repeats : _surplus / _load.Slack;
        return BigInteger.Min(repeats, BigInteger.Max(longest, catchesUp));
    }

    private DemandResult? CheckInOrder(DemandResult result)
    {
        var due = new PriorityQueue<PeriodicTask, long>(_tasks.Select(task => (task, task.Deadline)));
        var points = new List<DemandPoint>();
        long demand = 0;
        for (int count = 0, jobs = 0; jobs < DeadlinesInOrder; count++)
        {
            due.TryPeek(out _, out long time);
            if (time > result.Horizon)
            {
                return result with { Proof = DemandProof.EveryDeadline, Points = points, PointsChecked = count };
            }

            for (; due.TryPeek(out PeriodicTask task, out long deadline) && deadline == time; jobs++)
            {
                demand += task.Cost;
                due.DequeueEnqueue(task, time + task.Period);
            }

            if (Keep(points, new DemandPoint(time, demand, BlockingIn(time))) is { Fits: false } failure)
            {
                return result with { Proof = DemandProof.EveryDeadline, Points = points, PointsChecked = count + 1, Failure = failure };
            }
        }

        return null;
    }

    private DemandResult? CheckRemainders(DemandResult result)
    {
        if (_tasks.Any(task => task.Deadline > task.Period))
        {
            return null;
        }

        return FullLoad.TightestTime(_tasks, _load.Denominator, _effort.Share()) is { } time && At(time) is var point
            ? result with { Proof = DemandProof.Remainders, Points = [point], PointsChecked = 1, Failure = point.Fits ? null : point }
            : null;
    }

    /// <summary>QPA (Zhang and Burns, 2009): if t needs less than t, every interval down to that need is safe too.</summary>
    private DemandResult? CheckBackwards(DemandResult result)
    {
        var points = new List<DemandPoint>();
        Effort effort = _effort.Share();
        long cost = _tasks.Length * (Effort.SlowTerm + (result.Horizon.GetBitLength() / 64));
        long worstBlocking = _blocking.Max(), count = 0;
        for (BigInteger time = DeadlineUpTo(result.Horizon); time > 0; count++)
        {
            if (!effort.TrySpend(cost))
            {
                return null;
            }

            DemandPoint point = Keep(points, At(time));
            if (!point.Fits)
            {
                return result with { Proof = DemandProof.Qpa, Points = points, PointsChecked = count + 1, Failure = point };
            }

            time = DeadlineUpTo(BigInteger.Min(point.Demand + worstBlocking, time) - 1);
        }

        return result with { Proof = DemandProof.Qpa, Points = points, PointsChecked = count };
    }

    private DemandPoint At(BigInteger time) => new(
        time,
        _tasks.Where(task => task.Deadline <= time)
            .Aggregate(BigInteger.Zero, (sum, task) => sum + ((((time - task.Deadline) / task.Period) + 1) * task.Cost)),
        BlockingIn(time));

    /// <summary>The last deadline at or before a time, or 0.</summary>
    private BigInteger DeadlineUpTo(BigInteger time) =>
        _tasks.Where(task => task.Deadline <= time).Select(task => time - ((time - task.Deadline) % task.Period)).DefaultIfEmpty().Max();

    private long BlockingIn(BigInteger time) =>
        time >= _tasks[^1].Deadline ? _blocking[^1] : _blocking[Array.FindLastIndex(_tasks, task => task.Deadline <= time)];

    private static DemandPoint Keep(List<DemandPoint> points, DemandPoint point)
    {
        if (points.Count < PointsKept)
        {
            points.Add(point);
        }

        return point;
    }
}
