using MiniKernel.Boot;

namespace MiniKernel.Tui.Reports.Layout;

/// <summary>Turns the cycle counts of one workload's run into ms.</summary>
internal sealed class Times(Workload workload)
{
    private readonly int _cyclesPerTick = workload.CyclesPerTick;

    /// <summary>A sentence for reports, if the file's times were not whole.</summary>
    public string? ScaleNote => workload.TimeScale == 1 ? null : $"Times are the file's multiplied by {workload.TimeScale}.";

    public double Milliseconds(long cycles) => (double)cycles / _cyclesPerTick;

    /// <summary>A fraction only inside a tick, with digits enough to tell one cycle from the next.</summary>
    public string Text(long cycles) => cycles % _cyclesPerTick == 0
        ? $"{cycles / _cyclesPerTick}"
        : ((decimal)cycles / _cyclesPerTick).ToString(_cyclesPerTick <= 1_000_000 ? "0.######" : "0.#########");

    /// <summary>For a table, where a dash stands for what does not apply.</summary>
    public static string Rounded(double? milliseconds, int decimals = 4) =>
        milliseconds?.ToString("0." + new string('#', decimals)) ?? "-";
}
