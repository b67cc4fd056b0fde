using MiniKernel.Boot;
using MiniKernel.Tui.Screens.Controls;

namespace MiniKernel.Tui.Screens.Menu;

/// <summary>The numbers at the top of a workload file, under the same names.</summary>
internal static class SettingsForm
{
    public static Form Of(Workload workload, Action<Workload> accept)
    {
        Tuning tuning = workload.Tuning, usual = new();
        Field locking = Field.Choice("locking", workload.Locking, "What happens to the holder of a lock that a more urgent job needs."),
            onMiss = Field.Choice("on_miss", workload.OnMiss, "Whether a job that is late runs on."),
            ticks = new("ticks", workload.Ticks, "The run pauses after this many ms. Blank leaves it to runs."),
            runs = new("runs", workload.Runs, "Or after this many hyperperiods, or rounds of the linux quanta."),
            cycles = new("cycles_per_tick", workload.CyclesPerTick, "Instructions in each ms."),
            quantum = new("quantum", tuning.Quantum, "rr: the length of a turn, in ms."),
            quanta = new("quanta", string.Join(", ", tuning.Quanta), "mlfq: the quantum of each queue, highest first."),
            allotments = new("allotments", string.Join(", ", tuning.Allotments), "mlfq: how many quanta a process may use in each queue."),
            boost = new("boost", tuning.Boost, "mlfq: ms between lifts to the top queue; 0 is never."),
            least = new("quantum_min", tuning.QuantumMin, "linux: the quantum at priority 139."),
            step = new("quantum_step", tuning.QuantumStep, "linux: how much longer it is for each level above.");
        Field[] fields = [locking, onMiss, ticks, runs, cycles, quantum, quanta, allotments, boost, least, step];
        return new Form("Settings", fields, () => accept(workload with
        {
            Locking = locking.Chosen<Locking>(),
            OnMiss = onMiss.Chosen<OnMiss>(),
            Ticks = ticks.Number,
            Runs = runs.SmallNumber,
            CyclesPerTick = cycles.SmallNumber ?? Workload.DefaultCyclesPerTick,
            Tuning = new Tuning
            {
                Quantum = quantum.SmallNumber ?? usual.Quantum,
                Quanta = quanta.SmallNumbers is { Length: > 0 } given ? given : usual.Quanta,
                Allotments = allotments.SmallNumbers,
                Boost = boost.SmallNumber ?? usual.Boost,
                QuantumMin = least.SmallNumber ?? usual.QuantumMin,
                QuantumStep = step.SmallNumber ?? usual.QuantumStep,
            },
        }));
    }
}
