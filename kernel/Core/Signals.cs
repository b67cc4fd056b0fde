using MiniKernel.Events;
using MiniKernel.Processes;

namespace MiniKernel.Core;

/// <summary>Signals with their default actions. They can be ignored and blocked, but a handler is never run.</summary>
internal sealed class Signals
{
    public const int Last = 64;

    private const Signal Cancel = (Signal)32;

    private static readonly ulong Stops = Bit(Signal.SIGSTOP) | Bit(Signal.SIGTSTP) | Bit(Signal.SIGTTIN) | Bit(Signal.SIGTTOU);

    private readonly Dispatcher _dispatcher;
    private readonly Sleepers _sleepers;
    private readonly Lifecycle _lifecycle;
    private readonly EventStream _events;

    public Signals(Dispatcher dispatcher, Sleepers sleepers, Lifecycle lifecycle, EventStream events)
    {
        (_dispatcher, _sleepers, _lifecycle, _events) = (dispatcher, sleepers, lifecycle, events);
        lifecycle.ChildEnded += parent => Send(parent, Signal.SIGCHLD);
    }

    public static ulong Bit(Signal signal) => 1UL << ((int)signal - 1);

    public static bool CanBeCaught(Signal signal) => signal is not (Signal.SIGKILL or Signal.SIGSTOP);

    /// <summary>A fault cannot be ignored or blocked: the instruction would only fault again.</summary>
    public void Kill(Process process, Fault fault)
    {
        WarnOfHandler(process, fault.Signal);
        _lifecycle.ExitGroup(process, ExitStatus.KilledBy(fault.Signal, fault));
    }

    /// <summary>Goes to the given thread, or else to any that will take it. If there is none, it stays pending.</summary>
    public void Send(ThreadGroup group, Signal signal, Process? thread = null)
    {
        if (group.Exit is not null)
        {
            return;
        }

        if (signal == Signal.SIGCONT)
        {
            Continue(group);
        }

        if (group.Threads.Find(it => (thread is null || it == thread) && (Accepted(it) & Bit(signal)) != 0) is { } receiver)
        {
            Deliver(receiver, signal);
        }
        else
        {
            group.PendingSignals |= Bit(signal);
        }
    }

    public void SetBlocked(Process thread, ulong signals)
    {
        thread.BlockedSignals = signals & ~(Bit(Signal.SIGKILL) | Bit(Signal.SIGSTOP));
        DeliverPending(thread);
    }

    /// <summary>The signals that a thread takes now. A stopped one leaves all but SIGKILL until it is continued.</summary>
    private static ulong Accepted(Process thread) => thread.Group.IsStopped ? Bit(Signal.SIGKILL) : ~thread.BlockedSignals;

    /// <summary>SIGCONT does this even if it is blocked or ignored.</summary>
    private void Continue(ThreadGroup group)
    {
        group.PendingSignals &= ~Stops;
        if (group.IsStopped)
        {
            StopOrContinue(group, Signal.SIGCONT);
            Array.ForEach(group.Threads.ToArray(), DeliverPending);
        }
    }

    private void DeliverPending(Process thread)
    {
        while (thread.IsAlive && (thread.Group.PendingSignals & Accepted(thread)) is not 0 and var due)
        {
            var signal = (Signal)(ulong.TrailingZeroCount(due) + 1);
            thread.Group.PendingSignals &= ~Bit(signal);
            Deliver(thread, signal);
        }
    }

    private void Deliver(Process thread, Signal signal)
    {
        WarnOfHandler(thread, signal);
        if (thread.Group.Ignores(signal) || signal is Signal.SIGCHLD or Signal.SIGCONT or Signal.SIGURG or Signal.SIGWINCH)
        {
            return;
        }

        if ((Stops & Bit(signal)) != 0)
        {
            StopOrContinue(thread.Group, signal);
        }
        else
        {
            _lifecycle.ExitGroup(thread, ExitStatus.KilledBy(signal));
        }
    }

    private void StopOrContinue(ThreadGroup group, Signal by)
    {
        (group.IsStopped, group.Unreported) = (by != Signal.SIGCONT, by);
        group.Threads.ForEach(_dispatcher.Update);
        if (group.Parent is not null)
        {
            group.Parent.Children.NoteNews(group);
            _sleepers.WakeAll(group.Parent);
        }
    }

    private void WarnOfHandler(Process thread, Signal signal)
    {
        if (thread.Group.Handles(signal))
        {
            string which = signal == Cancel ? "signal 32, by which pthread_cancel works" : $"{signal}";
            _events.Emit(new Warned(thread, $"has a handler for {which}, but signal handlers are not run: the default action is taken"));
        }
    }
}
