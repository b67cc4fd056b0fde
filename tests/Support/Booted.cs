using System.Text;
using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Scheduling;

namespace MiniKernel.Tests.Support;

/// <summary>A kernel together with every event that it has emitted.</summary>
internal sealed class Booted
{
    public Booted(Workload workload, Policy policy, BootOptions? options = null) =>
        Kernel = new MiniKernel.Kernel(workload, policy, options ?? new BootOptions { Length = RunLength.Of(workload) }, Events.Add);

    public Booted(Workload workload, string? scheduler = null, BootOptions? options = null)
        : this(workload, Policies.Find(scheduler ?? workload.SchedulerOrDefault)!, options)
    {
    }

    public MiniKernel.Kernel Kernel { get; }

    public List<KernelEvent> Events { get; } = [];

    /// <summary>The pid on the CPU at the start of each ms; 0 is idle.</summary>
    public int[] Running => [.. Events.OfType<Ticked>().Select(tick => tick.Running?.Pid ?? 0)];

    /// <summary>Boots and runs to the end.</summary>
    public static Booted Run(Workload workload, string? scheduler = null, BootOptions? options = null)
    {
        var booted = new Booted(workload, scheduler, options);
        booted.Kernel.Run();
        return booted;
    }

    /// <summary>Few cycles to a tick, since only the schedule matters.</summary>
    public static Workload Of(params ProcessSpec[] processes) => new() { Name = "test", Processes = processes, CyclesPerTick = 10 };

    /// <summary>What one process, or all, wrote to standard output.</summary>
    public string Output(int? pid = null) => Encoding.UTF8.GetString(
        [.. Events.OfType<Printed>().Where(print => print.Stream == 1 && (pid is null || print.Process.Pid == pid)).SelectMany(
            print => print.Bytes)]);
}
