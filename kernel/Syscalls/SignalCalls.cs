using MiniKernel.Core;
using MiniKernel.Files;
using MiniKernel.Processes;

namespace MiniKernel.Syscalls;

/// <summary>Sending, ignoring and blocking signals.</summary>
internal sealed class SignalCalls(Subsystems kernel)
{
    /// <summary>A handler, flags, a restorer and a 64-bit mask.</summary>
    private const int ActionSize = 20;

    private const uint Block = 0, Unblock = 1, SetMask = 2;

    public SystemCall[] Table =>
    [
        new(37, "kill", "dg", Kill),
        new(238, "tkill", "dg", call => KillThread(call.Int(0), SignalIn(call, 1))),
        new(270, "tgkill", "ddg", call => KillThread(call.Int(1), SignalIn(call, 2))),
        new(48, "signal", "gx=x", SetHandler),
        new(174, "rt_sigaction", "gxx", SetAction),
        new(126, "sigprocmask", "dxx", call => ChangeMask(call, wide: false)),
        new(175, "rt_sigprocmask", "dxx", call => ChangeMask(call, wide: true)),
        new(176, "rt_sigpending", "x", Pending),
        new(29, "pause", "", Pause),
        new(179, "rt_sigsuspend", "x", Suspend),
    ];

    private static Signal SignalIn(Call call, int argument) =>
        call[argument] <= Signals.Last ? (Signal)call[argument] : throw new ErrnoException(Errno.EINVAL);

    /// <summary>A pid of 0 stands for the sender's group, -1 for everyone else, and any other negative one for that group.</summary>
    private static bool IsReached(Process process, int pid, ThreadGroup sender) => pid switch
    {
        _ when process.IsThread || process.State is ProcessState.New or ProcessState.Exited => false,
        -1 => process.Group != sender,
        _ => process.Group.JobControlGroup == (pid == 0 ? sender.JobControlGroup : -pid),
    };

    /// <returns>The action that it had before.</returns>
    private static byte[] Exchange(Call call, byte[]? action)
    {
        Signal signal = SignalIn(call, 0);
        if (signal == Signal.None || (action is not null && !Signals.CanBeCaught(signal)))
        {
            throw new ErrnoException(Errno.EINVAL);
        }

        byte[] previous = call.Group.SignalActions.GetValueOrDefault(signal) ?? new byte[ActionSize];
        call.Group.SignalActions[signal] = action ?? previous;
        if (action is not null && call.Group.Ignores(signal))
        {
            call.Group.PendingSignals &= ~Signals.Bit(signal);
        }

        return previous;
    }

    private static int SetHandler(Call call) =>
        BitConverter.ToInt32(Exchange(call, [.. BitConverter.GetBytes(call[1]), .. new byte[ActionSize - sizeof(uint)]]));

    private static int SetAction(Call call)
    {
        byte[] previous = Exchange(call, call[1] == 0 ? null : call.Read(call[1], ActionSize));
        if (call[2] != 0)
        {
            call.Write(call[2], previous);
        }

        return 0;
    }

    private static int Pending(Call call)
    {
        call.Write(call[0], BitConverter.GetBytes(call.Group.PendingSignals));
        return 0;
    }

    private int Kill(Call call)
    {
        (int pid, Signal signal) = (call.Int(0), SignalIn(call, 1));
        Process[] targets = pid <= 0 ? [.. kernel.Table.All.Where(process => IsReached(process, pid, call.Group))]
            : kernel.Table.FindArrived(pid) is { } one ? [one]
            : [];
        foreach (Process target in signal == Signal.None ? [] : targets)
        {
            kernel.Signals.Send(target.Group, signal);
        }

        return targets.Length > 0 ? 0 : Call.Fail(Errno.ESRCH);
    }

    private int KillThread(int pid, Signal signal)
    {
        if (kernel.Table.FindArrived(pid) is not { IsAlive: true } thread)
        {
            return Call.Fail(Errno.ESRCH);
        }

        if (signal != Signal.None)
        {
            kernel.Signals.Send(thread.Group, signal, thread);
        }

        return 0;
    }

    /// <summary>The older call, which <c>swapcontext</c> still uses, knows only the first 32 signals.</summary>
    private int ChangeMask(Call call, bool wide)
    {
        ulong previous = call.Process.BlockedSignals;
        ulong Given() => wide ? (ulong)call.ReadLong(call[1]) : call.ReadWord(call[1]);
        ulong mask = call[1] == 0 ? previous : call[0] switch
        {
            Block => previous | Given(),
            Unblock => previous & ~Given(),
            SetMask => Given() | (wide ? 0 : previous >> 32 << 32),
            _ => throw new ErrnoException(Errno.EINVAL),
        };
        call.WriteWordsIfAsked(call[2], wide ? [(uint)previous, (uint)(previous >> 32)] : [(uint)previous]);
        kernel.Signals.SetBlocked(call.Process, mask);
        return 0;
    }

    /// <summary>Only a handler would end the wait, so only a fatal signal does.</summary>
    private int Pause(Call call)
    {
        kernel.Sleepers.Sleep(call.Process, new Wait(WaitKind.Signal, "a signal"));
        return Call.Restart;
    }

    private int Suspend(Call call)
    {
        kernel.Signals.SetBlocked(call.Process, (ulong)call.ReadLong(call[0]));
        return call.Process.IsAlive ? Pause(call) : 0;
    }
}
