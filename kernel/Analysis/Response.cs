using System.Numerics;

namespace MiniKernel.Analysis;

/// <summary>Why a response time is missing.</summary>
public enum Obstacle
{
    None,

    /// <summary>The processes that go first use the whole CPU.</summary>
    Starved,

    /// <summary>With them it needs more than the whole CPU, so each job is later than the last.</summary>
    Overloaded,

    /// <summary>It, or a process that may go first, has no length.</summary>
    Endless,
    Deadlock,

    /// <summary>There is a bound, but finding it would take too long.</summary>
    Limit,
}

/// <summary>The response-time analysis of one process.</summary>
/// <param name="Rivals">The processes that may run while it waits.</param>
/// <param name="Blocking">How long less urgent processes can hold it up.</param>
public sealed record Response(IEnumerable<Member> Rivals, Blocking Blocking)
{
    public Obstacle Obstacle { get; init; }

    /// <summary>Null where the sections set no bound on blocking.</summary>
    public long? BlockingTerm => Blocking.Inversion is null && Obstacle != Obstacle.Deadlock ? Blocking.Time : null;

    public long? First { get; init; }

    public long? Worst { get; init; }

    /// <summary>The first few jobs of the busy period, and the worst of those examined.</summary>
    public IReadOnlyList<JobResponse> Jobs { get; init; } = [];

    public long JobsExamined { get; init; }

    /// <summary>When the limit was reached, a response that no job exceeds.</summary>
    public BigInteger? UpperBound { get; init; }
}

/// <summary>One job of a busy period that starts at 0.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Release">When it is released.</param>
/// <param name="Iterates">The first steps of the iteration. If they are all there, the last two are equal.</param>
/// <param name="End">When it ends; if the iteration has not settled, a time before which it cannot.</param>
/// <param name="Settled">Whether the iteration reached its fixed point.</param>
public sealed record JobResponse(long Number, long Release, IReadOnlyList<long> Iterates, long End, bool Settled)
{
    public long Time => End - Release;
}

/// <summary>A blocking term, as the sum of its parts.</summary>
public sealed record Blocking(IReadOnlyList<Hold> Holds)
{
    internal static Blocking None { get; } = new([]);

    public long Time { get; } = Holds.Sum(hold => hold.Length);

    /// <summary>With no protocol: the less urgent holder whose delay by others has made them all count as rivals.</summary>
    public Member? Inversion { get; init; }
}

/// <summary>A stretch of CPU time over which a process holds a lock, or several that overlap it.</summary>
public sealed record Hold(Member Holder, string Lock, long Length);
