using System.CommandLine;
using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Programs.Loading;
using MiniKernel.Scheduling;

namespace MiniKernel.Tui.Commands;

internal sealed class ExecCommand : Subcommand
{
    private readonly MachineFlags _machine = new();
    private readonly Argument<string> _program = new("PROGRAM") { Description = "a sample's name, or an .asm, .c or static 32-bit ELF file" };
    private readonly Argument<string[]> _arguments = new("ARGS") { Description = "its arguments; put them after '--' if one starts with a dash" };

    public ExecCommand()
        : base("exec", "Run one program as a shell would, with its input, output and exit code")
    {
        Add(_program);
        Add(_arguments);
        AddAll(_machine.Scheduler, _machine.Ticks, _machine.CyclesPerTick, _machine.Quantum, _machine.With, _machine.NoCompile);
        AddAll(_machine.Strace, _machine.Gdb);
    }

    public override bool TakesGuestArguments => true;

    public override int Run(Request request)
    {
        Host host = request.Host;
        Executable program = ProgramLoader.Load(request.Value(_program)!);
        var spec = new ProcessSpec { Name = program.Name, Program = program };
        Workload workload = _machine.Override(request, new Workload { Name = program.Name, Processes = [spec] }) with
        {
            Processes = [spec with { Args = [.. request.Value(_arguments) ?? [], .. request.GuestArguments] }],
        };
        Policy policy = _machine.PolicyFor(request, workload);
        BootOptions options = _machine.OptionsFor(request, workload) with
        {
            Length = new RunLength(workload.Ticks, EndsWhenAllExit: true),
            IsTerminal = host.IsTerminal,
        };

        var remarks = new Remarks(workload, host.Tell, request.Value(_machine.Strace) ? host.Tell : null);
        var kernel = new Kernel(workload, policy, options, happened =>
        {
            PassOutput(happened, host);
            remarks.Observe(happened);
        });
        Runner.Run(kernel, new InputFeed(host.Input, host.IsTerminal(Host.StandardInput), host.Output.Flush), host.Output.Flush);

        Remarks.Ending(kernel.Ending!, options.Length, host.Tell);
        return CodeOf(kernel, host);
    }

    private static void PassOutput(KernelEvent happened, Host host)
    {
        if (happened is Printed { Stream: Host.StandardError } complaint)
        {
            host.WriteError(complaint.Bytes);
        }
        else if (happened is Printed printed)
        {
            host.Output.Write(printed.Bytes);
        }
    }

    private static int CodeOf(Kernel kernel, Host host)
    {
        Process first = kernel.Processes[0];
        bool lives = kernel.Processes.Any(thread => thread.Leader == first && thread.IsAlive);
        if (kernel.Ending!.Cause == EndCause.TimeUp)
        {
            host.Tell($"minikernel: {kernel.Ending.Message}");
        }

        return kernel.Ending.Cause switch
        {
            EndCause.SchedulerFailed => ExitCode.BadInput,
            EndCause.TimeUp when lives => ExitCode.OutOfTime,
            _ => lives ? ExitCode.Stuck : first.Exit!.ShellCode,
        };
    }
}
