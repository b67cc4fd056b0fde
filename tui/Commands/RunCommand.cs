using System.CommandLine;
using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Scheduling;
using MiniKernel.Tui.Reports;

namespace MiniKernel.Tui.Commands;

internal sealed class RunCommand : Subcommand
{
    private readonly MachineFlags _machine = new();
    private readonly Argument<string[]> _inputs = MachineFlags.Inputs(ArgumentArity.OneOrMore);
    private readonly Option<string> _format = MachineFlags.Flag("--format", "F", "trace (default), summary, json, csv, svg or perfetto", "-f");
    private readonly Option<string> _output = MachineFlags.Flag("--output", "FILE", "Write the report to this file", "-o");
    private readonly Option<bool> _failOnMiss = new("--fail-on-miss") { Description = "Exit with 1 after a missed deadline or a deadlock" };

    public RunCommand()
        : base("run", "Run with no screen, and print a trace or a report")
    {
        Add(_inputs);
        AddAll([_machine.Scheduler, _format, _output, _failOnMiss, .. _machine.ForWorkload, _machine.Strace, _machine.Gdb]);
    }

    private enum Format
    {
        Trace,
        Summary,
        Json,
        Csv,
        Svg,
        Perfetto,
    }

    public override bool TakesGuestArguments => true;

    public override int Run(Request request)
    {
        Host host = request.Host;
        Format format = request.Choice<Format>(_format) ?? Format.Trace;
        string[] inputs = request.Value(_inputs)!;
        Workload workload = _machine.Load(request, inputs);
        Policy policy = _machine.PolicyFor(request, workload);
        BootOptions options = _machine.OptionsFor(request, workload);

        using var file = OutputFile.Open(request.Value(_output), host, [.. inputs, policy.Name]);
        bool isOnTerminal = file.Stream == host.Output && host.IsTerminal(Host.StandardOutput);
        var tally = new Tally();
        IReport report = format switch
        {
            Format.Trace => new TraceReport(workload, policy, file.Stream),
            Format.Summary => new SummaryReport(tally, file.Stream),
            Format.Json => new JsonReport(workload, policy, tally, file.Stream),
            Format.Csv => new CsvReport(workload, file.Stream),
            _ => new PerfettoReport(workload, policy, file.Stream),
        };

        // Remarks wait for the end, or on a terminal they would land in the middle of the report.
        List<string> held = [];
        var remarks = new Remarks(workload, held.Add, request.Value(_machine.Strace) ? host.Tell : null);
        var kernel = new Kernel(workload, policy, options, happened =>
        {
            tally.Observe(happened);
            report.Observe(happened);
            remarks.Observe(happened);
        });
        bool streamsToTerminal = (isOnTerminal && format is not (Format.Summary or Format.Svg)) || request.Value(_machine.Strace);
        using (var progress = new Progress(host, isWanted: !streamsToTerminal))
        {
            InputFeed input = host.IsTerminal(Host.StandardInput) ? InputFeed.Empty() : new(host.Input, isTerminal: false, host.Output.Flush);
            Runner.Run(kernel, input, () =>
            {
                host.Output.Flush();
                progress.Show(kernel, options.Length.Ticks);
            });
        }

        report.Finish(kernel);
        held.ForEach(host.Tell);
        Remarks.Ending(kernel.Ending!, options.Length, host.Tell);
        if (kernel.Ending!.Cause == EndCause.SchedulerFailed)
        {
            return ExitCode.BadInput;
        }

        file.Commit();
        if (format == Format.Trace && tally.HasOutput)
        {
            host.Tell("minikernel: the programs' own output is not part of a trace; --format summary shows it");
        }

        return request.Value(_failOnMiss) && (tally.FirstMiss is not null || tally.Deadlock is not null) ? ExitCode.No : ExitCode.Done;
    }
}
