using MiniKernel.Events;
using MiniKernel.Processes;

namespace MiniKernel.Tui.Reports.Charts;

/// <summary>A stretch of cycles in which a process held one of the workload's locks, or waited for it.</summary>
internal sealed record LockSpan(Process Process, string Lock, bool IsHeld, long Start, long End);

/// <summary>Hands over each span as it ends.</summary>
internal sealed class LockSpans(Action<LockSpan> take)
{
    private readonly List<LockSpan> _open = [];

    public void Observe(KernelEvent happened)
    {
        switch (happened)
        {
            case LockTaken taken:
                _open.Add(new LockSpan(taken.Process, taken.Lock, IsHeld: true, taken.Cycle, taken.Cycle));
                break;
            case LockFreed freed:
                Close(happened, freed.Process, freed.Lock);
                break;
            case StateChanged change:
                Close(happened, change.Process, heldLock: null);
                if (change.Wait is { Kind: WaitKind.Lock } wait)
                {
                    _open.Add(new LockSpan(change.Process, wait.What, IsHeld: false, change.Cycle, change.Cycle));
                }

                break;
            case Ended:
                while (_open is [var first, ..])
                {
                    Close(happened, first.Process, first.IsHeld ? first.Lock : null);
                }

                break;
        }
    }

    /// <summary>Ends the process's hold on a lock or, with none named, its wait.</summary>
    private void Close(KernelEvent now, Process process, string? heldLock)
    {
        for (int i = 0; i < _open.Count; i++)
        {
            LockSpan span = _open[i];
            if (span.Process == process && (span.IsHeld ? span.Lock : null) == heldLock)
            {
                _open.RemoveAt(i);
                if (now.Cycle > span.Start)
                {
                    take(span with { End = now.Cycle });
                }

                return;
            }
        }
    }
}
