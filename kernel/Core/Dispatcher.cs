using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Scheduling;
using MiniKernel.Vm;

namespace MiniKernel.Core;

/// <summary>Keeps each process's state and the policy's queues in step, and does the context switch.</summary>
internal sealed class Dispatcher(Machine machine, GuardedScheduler scheduler, EventStream events)
{
    /// <summary>
    /// The policy's last choice, while its job can go on. It differs from <see cref="Current"/> when a lock holder stands in.
    /// </summary>
    private Process? _chosen;

    /// <summary>Why <see cref="Current"/> cannot simply go on, if it cannot.</summary>
    private Departure? _departure;

    /// <summary>The process whose registers are in the CPU.</summary>
    public Process? Current { get; private set; }

    /// <summary>The process to charge for a tick that comes now.</summary>
    public Process? Running => _departure is null ? Current : null;

    /// <summary>Why <see cref="Current"/> runs, as of the last pick.</summary>
    public Reason Reason { get; private set; }

    /// <summary>Linux's need_resched: something changed since the last pick.</summary>
    public bool NeedsPick { get; set; } = true;

    public long ContextSwitches { get; private set; }

    /// <summary>Works out a process's state anew, after anything that it depends on has changed.</summary>
    public void Update(Process process)
    {
        bool runnable = process.HasJob && !process.Group.IsStopped;
        bool queued = runnable && (process.Wait is null || process.IsLending);
        if (queued != process.IsQueued)
        {
            process.IsQueued = queued;
            if (queued)
            {
                scheduler.Enqueue(process);
            }
            else
            {
                Unchoose(process);
                scheduler.Dequeue(process);
            }
        }

        ProcessState state = process switch
        {
            { IsAlive: false } => ProcessState.Zombie,
            { Group.IsStopped: true } => ProcessState.Stopped,
            { HasJob: false } or { Wait: not null } => ProcessState.Blocked,
            _ => process == Running ? ProcessState.Running : ProcessState.Ready,
        };
        if (process == Current && state is not (ProcessState.Running or ProcessState.Ready))
        {
            _departure = process.IsAlive ? _departure ?? Departure.Blocked : Departure.Exited;
        }

        NeedsPick = true;
        Enter(process, state);
    }

    /// <summary>The process's turn is over although it may still be runnable, so the policy no longer counts it as running.</summary>
    public void EndTurn(Process process, Departure why)
    {
        Unchoose(process);
        if (process == Current)
        {
            _departure = why;
        }
    }

    public void Requeue(Process process, RequeueCause cause)
    {
        if (process.IsQueued)
        {
            scheduler.Requeue(process, cause);
            NeedsPick = true;
        }
    }

    /// <summary>The priority is kept within 0..139.</summary>
    public void SetPriority(Process process, long priority)
    {
        int previous = process.Priority;
        process.Priority = (int)Math.Clamp(priority, ProcessSpec.HighestPriority, ProcessSpec.LowestPriority);
        if (process.Priority != previous)
        {
            events.Emit(new Reniced(process, previous, process.Priority));
            Requeue(process, RequeueCause.Renice);
            NeedsPick = true;
        }
    }

    public void Renice(Process process, int adjustment) =>
        SetPriority(process, process.Priority + Math.Clamp(adjustment, -Limits.Renice, Limits.Renice));

    /// <summary>Records a state, and tells of it if it is news.</summary>
    public void Enter(Process process, ProcessState state)
    {
        Wait? wait = state == ProcessState.Blocked ? process.Wait : null;
        if (process.State != state || !ReferenceEquals(process.ReportedWait, wait))
        {
            (process.State, process.ReportedWait) = (state, wait);
            process.Accounts.Enter(state);
            events.Emit(new StateChanged(process, state, wait));
        }
    }

    /// <summary>A lock holder that stands in for a waiter spends the waiter's quantum, not its own.</summary>
    public void Tick()
    {
        scheduler.Tick(Running is null ? null : _chosen);
        NeedsPick = true;
    }

    public (Process? Process, Reason Reason) PickNext() => scheduler.PickNext(_chosen);

    /// <summary>The context switch.</summary>
    public void SwitchTo(Decision decision)
    {
        (Process? previous, Process? next) = (Current, decision.Runs);
        Departure departure = previous is null ? Departure.None : _departure ?? Departure.Preempted;
        Current = next;
        Reason = decision.Reason;
        NeedsPick = false;
        _chosen = decision.Chosen;
        _departure = null;

        if (next != previous)
        {
            previous?.SaveRegisters();
            next?.RestoreRegisters(machine.Registers);
            if (previous?.State == ProcessState.Running)
            {
                Enter(previous, ProcessState.Ready);
            }

            ContextSwitches += next is null ? 0 : 1;
            events.Emit(new Switched(previous, next, departure, decision.Reason));
        }

        // With no address space the CPU halts until the next interrupt.
        machine.AddressSpace = next?.Memory;
        if (next is not null)
        {
            Enter(next, ProcessState.Running);
        }
    }

    private void Unchoose(Process process)
    {
        if (_chosen == process)
        {
            _chosen = null;
        }
    }
}

/// <summary>The policy's choice, and who runs for it: the same process, unless that one is held up by a lock.</summary>
internal readonly record struct Decision(Process? Chosen, Process? Runs, Reason Reason);
