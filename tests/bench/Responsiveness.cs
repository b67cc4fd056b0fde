using System.Diagnostics;
using MiniKernel.Boot;
using MiniKernel.Programs.Workloads;
using MiniKernel.Scheduling;
using MiniKernel.Tui.Debugging;
using Debugger = MiniKernel.Tui.Debugging.Debugger;

namespace MiniKernel.Bench;

/// <summary>How long a person waits.</summary>
internal static class Responsiveness
{
    private const int Repeats = 5;

    public static void MeasureStartUp(Bench bench)
    {
        Measurement[] runs = Bench.SideBySide([bench.Tool, "run", "cs2106-rms"], [bench.Tool, "exec", bench.BuildGuest("hello")]);
        Bench.ReportAtMost("run cs2106-rms, s", "", runs[0].Seconds, 0.3);
        Bench.ReportAtMost("C hello world, s", "", runs[1].Seconds, 0.4);
        Bench.ReportAtMost("first frame, s", "boot cs2106-rms, in tmux", Enumerable.Range(0, Repeats).Min(_ => FirstFrame(bench)), 0.7);
    }

    /// <summary>Goes to t = 10,000 ms, and times the first step back from there.</summary>
    public static void MeasureStepBack()
    {
        foreach ((string sample, string scheduler) in new[] { ("cs2106-rms", "rms"), ("cs2106-linux", "linux") })
        {
            Workload workload = WorkloadLoader.Load([sample]).Workload;
            var recording = new Recording(workload, Policies.Find(scheduler)!, new BootOptions());
            var debugger = new Debugger(recording);
            recording.Boot();
            long cycle = 10_000L * workload.CyclesPerTick;
            debugger.GoTo(cycle);
            debugger.Advance(TimeSpan.MaxValue);

            long began = Stopwatch.GetTimestamp();
            debugger.StepBack(Stride.Tick);
            debugger.Advance(TimeSpan.MaxValue);
            double milliseconds = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            if (recording.Cycle != cycle - workload.CyclesPerTick)
            {
                throw new InvalidOperationException($"A step back from cycle {cycle} of {sample} ended at {recording.Cycle}.");
            }

            Bench.ReportAtMost("a step back at t = 10,000, ms", sample, milliseconds, 200);
        }
    }

    private static double FirstFrame(Bench bench)
    {
        string[] tmux = ["tmux", "-S", bench.Scratch.PathOf($"tmux{Stopwatch.GetTimestamp()}")];
        long began = Stopwatch.GetTimestamp();
        Bench.Run([.. tmux, "new-session", "-d", "-x", "120", "-y", "36", bench.Tool, "boot", "cs2106-rms", "--paused"]);
        try
        {
            while (!Bench.Run([.. tmux, "capture-pane", "-p"]).Output.Contains("Timeline"))
            {
                Thread.Sleep(10);
                if (Stopwatch.GetElapsedTime(began) > TimeSpan.FromSeconds(30))
                {
                    throw new InvalidOperationException("The screen never appeared.");
                }
            }

            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        }
        finally
        {
            Bench.Run([.. tmux, "kill-server"]);
        }
    }
}
