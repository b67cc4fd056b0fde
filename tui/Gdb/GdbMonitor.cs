using MiniKernel.Processes;
using MiniKernel.Programs.Text;
using MiniKernel.Tui.Debugging;

namespace MiniKernel.Tui.Gdb;

/// <summary>gdb's <c>monitor</c> commands: what the kernel knows and gdb has no word for.</summary>
internal static class GdbMonitor
{
    private static readonly (string Name, string Help, Func<Kernel, IEnumerable<string>> Run)[] Commands =
    [
        ("queues", "the run queues, who runs and why, and who is blocked", Queues),
        ("ps", "every process with its state and CPU time", Processes),
        ("time", "guest time, and the timer and interrupt controller", Time),
    ];

    public static IEnumerable<string> Run(string command, Kernel kernel)
    {
        command = command.Trim();
        IEnumerable<string> help = Commands.Select(known => $"monitor {known.Name,-7} {known.Help}");
        string advice = Spelling.Suggest(command, Commands.Select(known => known.Name));
        IEnumerable<string> lines = Array.Find(Commands, known => known.Name == command).Run?.Invoke(kernel)
            ?? (command is "" or "help" ? help : help.Prepend($"no monitor command '{command}'{advice}"));
        return lines.Select(PlainText.Line);
    }

    public static string StateOf(Process process) =>
        process.WaitingFor is { } wait ? $"waits for {EventText.Describe(process, wait)}" : process.State.ToString().ToLowerInvariant();

    private static IEnumerable<string> Queues(Kernel kernel) =>
    [
        $"{kernel.Policy.Name} at t = {kernel.Now} ms",
        $"running: {kernel.Current?.ToString() ?? "nobody"} ({kernel.Reason})",
        .. kernel.Queues().Select(queue => $"{queue.Name} {queue.Level}".TrimEnd() + $": {string.Join(' ', queue.Processes)}"),
        .. kernel.Processes.Where(process => process.WaitingFor is not null).Select(process => $"blocked: {process} {StateOf(process)}"),
    ];

    private static IEnumerable<string> Processes(Kernel kernel) => kernel.Processes
        .Select(process => $"{process.Pid,4} {process.Name,-12} {process.Priority,4} {process.Accounts.Cpu,10:0.###} {StateOf(process)}")
        .Prepend(" PID NAME         PRIO     CPU ms STATE");

    private static IEnumerable<string> Time(Kernel kernel) =>
    [
        $"t = {kernel.Now}, cycle {kernel.Machine.Cycles}, {kernel.Machine.Instructions} instructions, {kernel.ContextSwitches} switches",
        $"8254: {kernel.Machine.Timer}",
        $"8259: {kernel.Machine.Interrupts}",
    ];
}
