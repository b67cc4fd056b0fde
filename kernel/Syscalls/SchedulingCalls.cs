using MiniKernel.Boot;
using MiniKernel.Core;
using MiniKernel.Files;
using MiniKernel.Processes;

namespace MiniKernel.Syscalls;

/// <summary>What a process may ask of the scheduler. A nice value is a priority minus 120.</summary>
internal sealed class SchedulingCalls(Subsystems kernel)
{
    /// <summary><c>getpriority</c> returns this minus the nice value, so that no answer looks like an error.</summary>
    private const int NiceBias = 20;

    public SystemCall[] Table =>
    [
        new(158, "sched_yield", "", Yield),
        new(34, "nice", "d", Nice),
        new(96, "getpriority", "dd", call => NiceBias - (Target(call).Priority - ProcessSpec.DefaultPriority)),
        new(97, "setpriority", "ddd", SetPriority),
        new(242, "sched_getaffinity", "ddx", OneCpu),
    ];

    private static int OneCpu(Call call)
    {
        if (call[1] < sizeof(uint))
        {
            return Call.Fail(Errno.EINVAL);
        }

        call.WriteWords(call[2], 1);
        return sizeof(uint);
    }

    private int Yield(Call call)
    {
        kernel.Jobs.Yield(call.Process);
        return 0;
    }

    private int Nice(Call call)
    {
        kernel.Dispatcher.Renice(call.Process, call.Int(0));
        return 0;
    }

    private int SetPriority(Call call)
    {
        kernel.Dispatcher.SetPriority(Target(call), (long)ProcessSpec.DefaultPriority + call.Int(2));
        return 0;
    }

    /// <summary>Only PRIO_PROCESS, which is 0.</summary>
    private Process Target(Call call) =>
        call[0] != 0 ? throw new ErrnoException(Errno.EINVAL)
        : call[1] == 0 ? call.Process
        : kernel.Table.FindArrived(call.Int(1)) ?? throw new ErrnoException(Errno.ESRCH);
}
