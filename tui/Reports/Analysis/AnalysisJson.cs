using System.Numerics;
using System.Text.Json;
using MiniKernel.Analysis;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports.Analysis;

/// <summary>The analysis for scripts. docs/analysis.md lists the keys.</summary>
internal static class AnalysisJson
{
    private const int Decimals = 6;

    public static void Write(AnalysisResult result, Stream output)
    {
        Utf8JsonWriter json = JsonOutput.Start(output);
        json.WriteNumber("version", 1);
        json.WriteString("scheduler", result.Scheduler);
        WriteRounded(json, "utilization", result.Load.Utilization.ToDouble());
        WriteRounded(json, "liu_layland_bound", result.Load.LiuLaylandBound);
        WriteRounded(json, "hyperbolic_product", result.Load.Count > 0 ? result.Load.HyperbolicProduct.ToDouble() : null);
        WriteWhole(json, "hyperperiod", result.Load.Hyperperiod);
        json.WriteNumber("time_scale", result.Workload.TimeScale);
        WriteVerdict(json, result.Verdict);
        WriteWhole(json, "demand_exceeds_at", result.Demand?.Failure?.Time);
        json.WriteBoolean("deadlock_possible", result.Deadlock.Count > 0);
        json.WriteString("conclusion", AnalysisVerdict.Sentence(result));
        json.WriteStartArray("assumptions");
        AnalysisVerdict.Assumptions(result).ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartArray("processes");
        foreach (ProcessResult process in result.Processes.OrderBy(process => process.Member.Pid))
        {
            WriteProcess(json, process);
        }

        json.WriteEndArray();
        json.End(output);
    }

    private static void WriteProcess(Utf8JsonWriter json, ProcessResult process)
    {
        json.WriteStartObject();
        json.WriteNumber("pid", process.Member.Pid);
        json.WriteString("name", process.Member.Spec.Name);
        WriteWhole(json, "wcet", process.Member.Spec.Budget);
        WriteWhole(json, "period", process.Member.Spec.Period);
        WriteWhole(json, "deadline", process.Member.Spec.RelativeDeadline);
        WriteWhole(json, "blocking", process.Response?.BlockingTerm);
        WriteWhole(json, "first_response", process.Response?.First);
        WriteWhole(json, "worst_response", process.Response?.Worst);
        json.WriteBoolean("limit_reached", process.Response?.Obstacle == Obstacle.Limit);
        WriteVerdict(json, process.Verdict);
        json.WriteEndObject();
    }

    private static void WriteVerdict(Utf8JsonWriter json, Verdict verdict)
    {
        if (verdict == Verdict.Undecided)
        {
            json.WriteNull("schedulable");
        }
        else
        {
            json.WriteBoolean("schedulable", verdict <= Verdict.Schedulable);
        }

        json.WriteString("verdict", JsonNamingPolicy.SnakeCaseLower.ConvertName(verdict.ToString()));
    }

    private static void WriteRounded(Utf8JsonWriter json, string key, double? value)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value is { } number && double.IsFinite(number) ? Math.Round(number, Decimals).ToString("0.######") : "null");
    }

    private static void WriteWhole(Utf8JsonWriter json, string key, BigInteger? value)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value?.ToString() ?? "null");
    }
}
