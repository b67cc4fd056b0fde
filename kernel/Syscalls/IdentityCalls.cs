using System.Text;
using MiniKernel.Boot;
using MiniKernel.Core;
using MiniKernel.Events;
using MiniKernel.Files;
using MiniKernel.Processes;

namespace MiniKernel.Syscalls;

/// <summary>What a process may learn of itself and of the system.</summary>
internal sealed class IdentityCalls(Subsystems kernel)
{
    /// <summary>The one user, and its group.</summary>
    public const uint UserId = 1000;

    private const uint StackLimit = 3, ProcessLimit = 6, OpenFileLimit = 7, Unlimited = uint.MaxValue;
    private const int NameSize = 65;
    private const int MostRandomBytes = 1 << 16;

    private bool _hasToldOfOrphans;

    public SystemCall[] Table =>
    [
        new(20, "getpid", "", call => call.Group.Leader.Pid),
        new(224, "gettid", "", call => call.Process.Pid),
        new(64, "getppid", "", ParentPid),
        new(65, "getpgrp", "", call => call.Group.JobControlGroup),
        new(132, "getpgid", "d", call => Target(call).JobControlGroup),
        new(57, "setpgid", "dd", SetGroup),
        new(66, "setsid", "", call => call.Group.JobControlGroup = call.Group.Leader.Pid),
        new(24, "getuid", "", User),
        new(47, "getgid", "", User),
        new(49, "geteuid", "", User),
        new(50, "getegid", "", User),
        new(199, "getuid32", "", User),
        new(200, "getgid32", "", User),
        new(201, "geteuid32", "", User),
        new(202, "getegid32", "", User),
        new(122, "uname", "x", SystemName),
        new(191, "ugetrlimit", "dx", Limit),
        new(355, "getrandom", "xdx", RandomBytes),
    ];

    private static int User(Call _) => (int)UserId;

    private static int SystemName(Call call)
    {
        string[] names = ["Linux", "minikernel", "6.1.0", "MiniKernel", "i686", "(none)"];
        call.Write(call[0], Encoding.ASCII.GetBytes(string.Concat(names.Select(name => name.PadRight(NameSize, '\0')))));
        return 0;
    }

    private static int Limit(Call call)
    {
        uint limit = call[0] switch
        {
            StackLimit => Limits.Stack,
            ProcessLimit => Limits.Processes,
            OpenFileLimit => Limits.OpenFiles,
            _ => Unlimited,
        };
        call.WriteWords(call[1], limit, limit);
        return 0;
    }

    /// <summary>Pid 1 is a program like any other, so an orphan cannot be given to it. One that waits for that waits for ever.</summary>
    private int ParentPid(Call call)
    {
        if (call.Group.IsOrphan && !_hasToldOfOrphans)
        {
            _hasToldOfOrphans = true;
            kernel.Events.Emit(new Warned(call.Process, "is an orphan; there is no init process here, so getppid gives 0 and not 1"));
        }

        return call.Process.Parent?.Pid ?? 0;
    }

    private int RandomBytes(Call call)
    {
        byte[] bytes = kernel.Entropy.Next((int)Math.Min(call[1], MostRandomBytes));
        call.Write(call[0], bytes);
        return bytes.Length;
    }

    private int SetGroup(Call call)
    {
        ThreadGroup target = Target(call);
        target.JobControlGroup = call.Int(1) switch
        {
            < 0 => throw new ErrnoException(Errno.EINVAL),
            0 => target.Leader.Pid,
            var group => group,
        };
        return 0;
    }

    private ThreadGroup Target(Call call) =>
        call[0] == 0 ? call.Group : kernel.Table.FindArrived(call.Int(0))?.Group ?? throw new ErrnoException(Errno.ESRCH);
}
