using MiniKernel.Boot;

namespace MiniKernel.Analysis;

/// <summary>Finds the worst response of each process in an order of urgency, and judges it against the deadline.</summary>
internal sealed class ResponseTimes
{
    private readonly Member[] _order;
    private readonly bool _mayDeadlock;
    private readonly Effort _effort;

    // The utilization of the first _summed processes. One question differs little from the last, so it is kept.
    private Ratio _load = Ratio.Zero;
    private int _summed;

    public ResponseTimes(Member[] order, bool mayDeadlock, Effort effort) => (_order, _mayDeadlock, _effort) = (order, mayDeadlock, effort);

    /// <summary>Analyses the process at <paramref name="level"/> as if every other down to <paramref name="last"/> went first.</summary>
    /// <param name="level">Its place in the order.</param>
    /// <param name="last">The last place whose work counts in full.</param>
    /// <param name="blocking">Null if the limit on effort was reached while looking for it.</param>
    /// <param name="takesTurns">It shares its rank round-robin, so that even the last in the order may go before others.</param>
    public ProcessResult Judge(int level, int last, Blocking? blocking, bool takesTurns)
    {
        Member member = _order[level];
        ProcessSpec process = member.Spec;
        var group = new ArraySegment<Member>(_order, 0, last + 1);
        bool usesLocks = group.Any(other => other.Spec.Sections.Count > 0);
        var response = new Response(group.Where(other => other.Pid != member.Pid), blocking ?? Blocking.None);
        response = response switch
        {
            _ when _mayDeadlock && usesLocks => response with { Obstacle = Obstacle.Deadlock },
            _ when group.Any(other => other.Spec.Budget is null) => response with { Obstacle = Obstacle.Endless },
            _ when blocking is null => response with { Obstacle = Obstacle.Limit },
            _ => new BusyPeriod(process, response, LoadDownTo(last), _effort.Share()).Examine(),
        };

        // The critical instant is a fact, not a bound, when all start together and no lock can reorder them.
        bool isExact = last == level && !takesTurns && !usesLocks && response.Blocking.Time == 0
            && (response.Obstacle == Obstacle.Overloaded || group.All(other => other.Spec.Arrival == process.Arrival));
        bool misses = response.Obstacle is Obstacle.Starved or Obstacle.Overloaded
            || response.Jobs.Any(job => job.Time > process.RelativeDeadline);
        Verdict verdict = response switch
        {
            _ when process.RelativeDeadline is null => Verdict.NoDeadlines,
            _ when response.Worst <= process.RelativeDeadline || response.UpperBound <= process.RelativeDeadline => Verdict.Schedulable,
            _ when misses && isExact => Verdict.Unschedulable,
            { Obstacle: Obstacle.Limit } when !misses => Verdict.Undecided,
            _ => Verdict.NotGuaranteed,
        };
        return new ProcessResult(member, verdict, response);
    }

    private Ratio LoadDownTo(int last)
    {
        for (; _summed <= last; _summed++)
        {
            _load = _load.Plus(_order[_summed].Spec.Wcet ?? 0, _order[_summed].Spec.Period ?? 1);
        }

        for (; _summed > last + 1; _summed--)
        {
            _load = _load.Plus(-_order[_summed - 1].Spec.Wcet ?? 0, _order[_summed - 1].Spec.Period ?? 1);
        }

        return _load;
    }
}
