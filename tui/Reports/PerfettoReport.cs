using System.Text.Json;
using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Programs.Text;
using MiniKernel.Scheduling;
using MiniKernel.Tui.Reports.Charts;
using MiniKernel.Tui.Reports.Layout;

namespace MiniKernel.Tui.Reports;

/// <summary>Chrome's trace-event JSON, which ui.perfetto.dev opens: a track for each process, with times in µs.</summary>
internal sealed class PerfettoReport : IReport
{
    private readonly Stream _output;
    private readonly Utf8JsonWriter _json;
    private readonly Times _times;
    private readonly Slicer _slicer;
    private readonly LockSpans _locks;
    private long _lockSpans;

    public PerfettoReport(Workload workload, Policy policy, Stream output)
    {
        (_output, _times, _slicer, _locks) = (output, new Times(workload), new Slicer(Write), new LockSpans(Write));
        _json = JsonOutput.Start(output, indented: false);
        _json.WriteString("displayTimeUnit", "ms");
        _json.WriteStartObject("otherData");
        _json.WriteString("workload", workload.Name);
        _json.WriteString("scheduler", policy.Name);
        _json.WriteNumber("time_scale", workload.TimeScale);
        _json.WriteEndObject();
        _json.WriteStartArray("traceEvents");
    }

    public void Observe(KernelEvent happened)
    {
        _slicer.Observe(happened);
        _locks.Observe(happened);
        string? mark = happened switch
        {
            Released => "release",
            ReleaseDropped => "release dropped",
            Missed => "deadline missed",
            Deadlocked => "deadlock",
            Exited => "exit",
            _ => null,
        };
        if (mark is not null)
        {
            Begin("i", mark, happened.Subject!, happened.Cycle);
            _json.WriteString("s", "t");
            End("what", happened.Describe());
        }

        // A track is named last, because execve changes a process's name.
        if (happened is Exited exit)
        {
            NameTrack(exit.Process);
        }
    }

    public void Finish(Kernel kernel)
    {
        foreach (Process process in kernel.Processes.Where(process => process.IsAlive))
        {
            NameTrack(process);
        }

        _json.WriteEndArray();
        _json.End(_output);
    }

    private void Write(Slice slice)
    {
        Begin("X", slice.Process.Name, slice.Process, slice.Start);
        _json.WriteNumber("dur", Microseconds(slice.End) - Microseconds(slice.Start));
        End("reason", $"{slice.Reason}");
    }

    /// <summary>A lock outlasts its holder's slices, so it is an asynchronous span, which gets a row of its own.</summary>
    private void Write(LockSpan span)
    {
        _lockSpans++;
        foreach ((string phase, long cycle) in new[] { ("b", span.Start), ("e", span.End) })
        {
            Begin(phase, $"{(span.IsHeld ? "holds" : "waits for")} {span.Lock}", span.Process, cycle);
            _json.WriteString("cat", "lock");
            _json.WriteStartObject("id2");
            _json.WriteString("local", $"0x{_lockSpans:x}");
            _json.WriteEndObject();
            End("lock", span.Lock);
        }
    }

    private void NameTrack(Process process)
    {
        if (!process.IsThread)
        {
            Begin("M", "process_name", process, cycle: 0);
            End("name", process.Name);
        }

        Begin("M", "thread_name", process, cycle: 0);
        End("name", process.Name);
    }

    private void Begin(string phase, string name, Process process, long cycle)
    {
        _json.WriteStartObject();
        _json.WriteString("ph", phase);
        _json.WriteString("name", PlainText.Line(name));
        _json.WriteNumber("pid", process.Leader.Pid);
        _json.WriteNumber("tid", process.Pid);
        _json.WriteNumber("ts", Microseconds(cycle));
    }

    private void End(string argument, string value)
    {
        _json.WriteStartObject("args");
        _json.WriteString(argument, PlainText.Line(value));
        _json.WriteEndObject();
        _json.WriteEndObject();
        _json.FlushIfFull();
    }

    /// <summary>Rounded to the ns, as the viewer does, so that a slice ends exactly where the next starts.</summary>
    private decimal Microseconds(long cycle) => (decimal)Math.Round(_times.Milliseconds(cycle) * 1000, 3);
}
