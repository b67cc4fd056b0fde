using MiniKernel.Boot;

namespace MiniKernel.Tui.Screens.Playback;

/// <summary>A guess at how fast a workload changes, in ms, from which the first speed and zoom are chosen.</summary>
/// <param name="Shortest">The shortest that anyone is likely to keep the CPU.</param>
/// <param name="Typical">The median of the same.</param>
/// <param name="Length">How long the run lasts, if the workload says.</param>
internal sealed record Rhythm(long Shortest, long Typical, long? Length)
{
    private const long UnknownBurst = 20;

    public static Rhythm Of(Workload workload, string scheduler)
    {
        long Turn(ProcessSpec process) => scheduler switch
        {
            "rr" => workload.Tuning.Quantum,
            "mlfq" => workload.Tuning.Quanta[0],
            "linux" => workload.Tuning.LinuxQuantum(process.Priority),
            _ => process.Budget ?? UnknownBurst,
        };
        long[] bursts = [.. workload.Processes.Select(process => Math.Min(process.Budget ?? long.MaxValue, Turn(process))).Order()];
        long? length = RunLength.Of(workload) is { IsCapped: false } known ? known.Ticks
            : workload.Processes.All(process => process.Length is not null)
                ? workload.Processes.OrderBy(process => process.Arrival).Aggregate(0L, (end, next) => Math.Max(end, next.Arrival) + next.Length!.Value)
            : null;
        return new Rhythm(bursts[0], bursts[bursts.Length / 2], length);
    }
}
