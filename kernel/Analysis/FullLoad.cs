using System.Numerics;

namespace MiniKernel.Analysis;

/// <summary>
/// At a utilization of exactly 1, with no deadline past its period, the slack t - demand(t) is a constant plus the sum of
/// U ((t - D) mod T). So the tightest t can be found from remainders, without walking through a hyperperiod of 10^30.
/// </summary>
internal static class FullLoad
{
    private const long MostBits = 4096;

    /// <summary>The interval with the least slack, or null if finding it would take too long.</summary>
    public static BigInteger? TightestTime(PeriodicTask[] tasks, BigInteger hyperperiod, Effort effort)
    {
        if (hyperperiod.GetBitLength() > MostBits || !effort.TrySpend((long)tasks.Length * tasks.Length * Effort.SlowTerm))
        {
            return null;
        }

        // A task's remainder is tied to the others' only modulo what its period shares with theirs. The rest is free to be 0.
        long[] shared = [.. tasks.Select((task, index) =>
            (long)Lcm(tasks.Where((_, other) => other != index).Select(other => Gcd(task.Period, other.Period))))];
        BigInteger cycle = Lcm(shared.Select(part => (BigInteger)part));
        BigInteger[] weights = [.. tasks.Select(task => hyperperiod / task.Period * task.Cost)];

        // The sum grows with t except where some remainder returns to 0, so only those phases can be the least.
        (BigInteger Phase, BigInteger? Sum) best = (0, null);
        foreach ((long step, long start) in tasks.Select((task, index) => (shared[index], task.Deadline % shared[index])).Distinct())
        {
            for (BigInteger phase = start; phase < cycle; phase += step)
            {
                if (!effort.TrySpend(tasks.Length * Effort.SlowTerm))
                {
                    return null;
                }

                BigInteger sum = Enumerable.Range(0, tasks.Length)
                    .Aggregate(BigInteger.Zero, (total, index) => total + (weights[index] * Remainder(phase, index)));
                best = sum >= best.Sum ? best : (phase, sum);
            }
        }

        BigInteger time = Solve(tasks.Select((task, index) => (task.Deadline + Remainder(best.Phase, index), task.Period)));
        return time.IsZero ? hyperperiod : time;

        BigInteger Remainder(BigInteger phase, int index) => Mod(phase - tasks[index].Deadline, shared[index]);
    }

    /// <summary>The Chinese remainder theorem, for moduli that may share factors. The remainders must agree on those.</summary>
    private static BigInteger Solve(IEnumerable<(BigInteger Remainder, long Modulus)> congruences)
    {
        BigInteger solution = 0, stride = 1;
        foreach ((BigInteger remainder, long modulus) in congruences)
        {
            BigInteger common = Gcd(stride, modulus), choices = modulus / common;
            solution += stride * Mod((remainder - solution) / common * Inverse(stride / common % choices, choices), choices);
            stride *= choices;
        }

        return solution;
    }

    /// <summary>Euclid's algorithm, run back up: the x with value * x = 1 (mod modulus).</summary>
    private static BigInteger Inverse(BigInteger value, BigInteger modulus) =>
        value <= 1 ? 1 : modulus - (Inverse(modulus % value, value) * modulus / value);

    private static BigInteger Mod(BigInteger value, BigInteger modulus) => ((value % modulus) + modulus) % modulus;

    private static BigInteger Gcd(BigInteger a, BigInteger b) => BigInteger.GreatestCommonDivisor(a, b);

    private static BigInteger Lcm(IEnumerable<BigInteger> values) =>
        values.Aggregate(BigInteger.One, (lcm, value) => lcm / Gcd(lcm, value) * value);
}
