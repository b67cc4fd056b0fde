using System.CommandLine;
using MiniKernel.Analysis;
using MiniKernel.Boot;
using MiniKernel.Tui.Reports;

namespace MiniKernel.Tui.Commands;

/// <summary>How a verdict is written.</summary>
internal enum VerdictFormat
{
    Text,
    Json,
}

internal sealed class AnalyzeCommand : Subcommand
{
    private readonly MachineFlags _machine = new();
    private readonly Argument<string> _workload = new("WORKLOAD") { Description = MachineFlags.WorkloadHelp };
    private readonly Option<string> _format = MachineFlags.Flag("--format", "F", "text (default) or json", "-f");

    public AnalyzeCommand()
        : base("analyze", "Work out whether every deadline is met, and exit with 1 if not")
    {
        Aliases.Add("analyse");
        Add(_workload);
        AddAll(_machine.Scheduler, _format, _machine.Locking, _machine.OnMiss);
    }

    public override int Run(Request request)
    {
        VerdictFormat? format = request.Choice<VerdictFormat>(_format);
        Workload workload = _machine.Load(request, request.Value(_workload)!);
        AnalysisResult result = Schedulability.Analyze(workload, _machine.PolicyFor(request, workload).Name);
        if (format == VerdictFormat.Json)
        {
            AnalysisJson.Write(result, request.Host.Output);
        }
        else
        {
            request.Host.Output.WriteLines(AnalysisText.Lines(result));
        }

        return result.Passes ? ExitCode.Done : ExitCode.No;
    }
}
