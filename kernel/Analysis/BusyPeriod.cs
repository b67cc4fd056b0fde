using System.Numerics;
using MiniKernel.Boot;

namespace MiniKernel.Analysis;

/// <summary>
/// Follows one process from its critical instant, when it and all its rivals are released together, until it has no job waiting.
/// Job k ends at the least w with w = B + k C + the sum over the rivals of ceil(w / T) C (Lehoczky, 1990).
/// </summary>
internal sealed class BusyPeriod
{
    private const int JobsKept = 8;
    private const int IteratesKept = 32;

    /// <summary>What a step of the iteration costs apart from its terms.</summary>
    private const int StepCost = 16;

    /// <summary>A process that runs once is one whose second release never comes.</summary>
    private const long Never = long.MaxValue;

    private readonly Response _response;
    private readonly Effort _effort;
    private readonly (long Cost, long Period)[] _rivals;
    private readonly long _cost;
    private readonly long _period;
    private readonly Ratio _load;
    private readonly Ratio _rivalLoad;

    /// <param name="process">It and its rivals all have a budget.</param>
    /// <param name="response">Its rivals and blocking.</param>
    /// <param name="load">The utilization of it and its rivals.</param>
    /// <param name="effort">What may be spent on it.</param>
    public BusyPeriod(ProcessSpec process, Response response, Ratio load, Effort effort)
    {
        (_response, _load, _effort) = (response, load, effort);
        (_cost, _period) = Timing(process);
        _rivals = [.. response.Rivals.Select(rival => Timing(rival.Spec))];
        _rivalLoad = process.IsPeriodic ? load with { Numerator = load.Numerator - (load.Denominator / _period * _cost) } : load;
    }

    public Response Examine()
    {
        if (_rivalLoad.CompareToOne >= 0)
        {
            return _response with { Obstacle = Obstacle.Starved };
        }

        JobResponse first = Follow(1, _response.Blocking.Time + _cost + _rivals.Sum(rival => rival.Cost));
        Response response = _response with { First = first.Settled ? first.Time : null, Jobs = [first], JobsExamined = 1 };
        if (_load.CompareToOne > 0)
        {
            return response with { Obstacle = Obstacle.Overloaded };
        }

        // At a utilization of 1, blocking is never made up and the busy period never ends; but responses repeat each hyperperiod.
        long lastJob = (long)BigInteger.Min(_load.Denominator / _period, Never);
        List<JobResponse> jobs = [first];
        JobResponse job = first, worst = first;
        while (job.Settled && job.Time > _period && job.Number < lastJob)
        {
            job = Follow(job.Number + 1, job.End + _cost);
            worst = job.Time > worst.Time ? job : worst;
            if (jobs.Count < JobsKept)
            {
                jobs.Add(job);
            }
        }

        response = response with { Jobs = worst.Number > JobsKept ? [.. jobs, worst] : jobs, JobsExamined = job.Number };
        return job.Settled ? response with { Worst = worst.Time } : response with { Obstacle = Obstacle.Limit, UpperBound = UpperBound() };
    }

    private static (long Cost, long Period) Timing(ProcessSpec process) => (process.Budget!.Value, process.Period ?? Never);

    /// <summary>Iterates from a time before which the job cannot end, up to the first fixed point.</summary>
    private JobResponse Follow(long number, long end)
    {
        long own = _response.Blocking.Time + (number * _cost);
        List<long> iterates = [end];
        bool settled = false;
        while (!settled && end <= Effort.LongestTime && _effort.TrySpend(_rivals.Length + StepCost))
        {
            long next = own + Interference(end);
            settled = next == end;
            end = next;
            if (iterates.Count < IteratesKept)
            {
                iterates.Add(next);
                end = iterates.Count == IteratesKept && !settled ? Math.Max(end, LowerBound(own)) : end;
            }
        }

        return new JobResponse(number, (number - 1) * _period, iterates, end, settled);
    }

    private long Interference(long window)
    {
        long sum = 0;
        foreach ((long cost, long period) in _rivals)
        {
            sum += window <= period ? cost : (((window - 1) / period) + 1) * cost;
        }

        return sum;
    }

    /// <summary>Rivals take at least their share of any window, so a slow iteration may skip ahead to own / (1 - U).</summary>
    private long LowerBound(long own) => (long)BigInteger.Min(own * _rivalLoad.Denominator / _rivalLoad.Slack, Effort.LongestTime + 1);

    /// <summary>A rival takes at most its share of a window and one job more, so no response exceeds (B + all the C) / (1 - U).</summary>
    private BigInteger UpperBound() =>
        (_response.Blocking.Time + _cost + _rivals.Sum(rival => rival.Cost)) * _rivalLoad.Denominator / _rivalLoad.Slack;
}
