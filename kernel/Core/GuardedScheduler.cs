using MiniKernel.Processes;
using MiniKernel.Scheduling;

namespace MiniKernel.Core;

/// <summary>The kernel's way to a policy, which it does not trust: a wrong answer or an exception ends the run with its cause.</summary>
internal sealed class GuardedScheduler(Policy policy, SchedulerContext context)
{
    private IScheduler? _scheduler;

    public void Start() => Ask("its constructor", context, (_, given) => _scheduler = policy.Create(given));

    public void Enqueue(Process process) => Tell(nameof(Enqueue), process, static (scheduler, it) => scheduler.Enqueue(it));

    public void Dequeue(Process process) => Tell(nameof(Dequeue), process, static (scheduler, it) => scheduler.Dequeue(it));

    public void Requeue(Process process, RequeueCause cause) =>
        Tell(nameof(Requeue), (process, cause), static (scheduler, it) => scheduler.Requeue(it.process, it.cause));

    public void Tick(Process? running) => Tell(nameof(Tick), running, static (scheduler, it) => scheduler.Tick(it));

    public (Process? Process, Reason Reason) PickNext(Process? running)
    {
        Choice choice = Ask(nameof(PickNext), running, static (scheduler, it) => scheduler.PickNext(it));
        return choice.Process switch
        {
            null => (null, choice.Reason),
            Process { IsQueued: true } process => (process, choice.Reason),
            Process process => throw Failure($"PickNext chose {process}, which cannot run: {WhyNot(process)}. Drop it in Dequeue", null),
            _ => throw Failure("PickNext chose something that the kernel never enqueued", null),
        };
    }

    /// <summary>Only a look at the run, so a failure is shown in place of the queues and ends nothing.</summary>
    public IReadOnlyList<RunQueue> Queues()
    {
        try
        {
            return _scheduler is null ? [] : Ask(nameof(Queues), 0, static (scheduler, _) => Snapshot(scheduler));
        }
        catch (SchedulerException failure)
        {
            return [new RunQueue(failure.Message, [])];
        }
    }

    public Quantum? QuantumOf(Process process)
    {
        try
        {
            return Ask(nameof(QuantumOf), process, static (scheduler, it) => scheduler?.QuantumOf(it));
        }
        catch (SchedulerException)
        {
            return null;
        }
    }

    private static List<RunQueue> Snapshot(IScheduler scheduler) =>
    [
        .. scheduler.Queues().Take(Boot.Limits.Processes).Select(queue =>
            new RunQueue(queue.Name ?? "", [.. queue.Processes.Take(Boot.Limits.Processes).OfType<Process>()], queue.Level)),
    ];

    private static string WhyNot(Process process) =>
        process.WaitingFor is { } wait ? $"it waits for {wait}" : process.IsAlive ? "it is stopped" : "it has exited";

    private void Tell<T>(string member, T argument, Action<IScheduler, T> call)
    {
        try
        {
            call(_scheduler!, argument);
        }
        catch (Exception error)
        {
            throw Threw(member, error);
        }
    }

    private TResult Ask<T, TResult>(string member, T argument, Func<IScheduler, T, TResult> call)
    {
        try
        {
            return call(_scheduler!, argument);
        }
        catch (Exception error)
        {
            throw Threw(member, error);
        }
    }

    // A TimeoutException is how the loader of a user's scheduler breaks off a call that would never return.
    private SchedulerException Threw(string member, Exception error)
    {
        Exception cause = error.GetBaseException();
        return Failure(cause is TimeoutException ? $"{member} {cause.Message}" : $"{member} threw {cause.GetType().Name}: {cause.Message}", error);
    }

    private SchedulerException Failure(string cause, Exception? error) =>
        new($"{policy.Locate?.Invoke(_scheduler, error) ?? policy.Name}: at t = {context.Now} ms, {cause}");
}

internal sealed class SchedulerException(string message) : Exception(message);
