using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Scheduling;

namespace MiniKernel.Tui.Reports.Charts;

/// <summary>A stretch of cycles in which one process had the CPU.</summary>
internal readonly record struct Slice(Process Process, long Start, long End, Reason Reason);

/// <summary>Cuts a run into slices, in order. Idle time is left out, and so is a turn in which no instruction ran.</summary>
internal sealed class Slicer(Action<Slice> take)
{
    private Switched? _last;

    public void Observe(KernelEvent happened)
    {
        if (happened is not (Switched or Ended))
        {
            return;
        }

        if (_last is { To: { } process } && happened.Cycle > _last.Cycle)
        {
            take(new Slice(process, _last.Cycle, happened.Cycle, _last.Reason));
        }

        _last = happened as Switched;
    }
}
