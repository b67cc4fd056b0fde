using MiniKernel.Core;
using MiniKernel.Files;
using MiniKernel.Processes;
using static MiniKernel.Syscalls.GuestTime;

namespace MiniKernel.Syscalls;

/// <summary>Clocks, sleeps and the alarm, all in guest time.</summary>
internal sealed class TimeCalls(Subsystems kernel)
{
    private const int RealTime = 0, Monotonic = 1, ProcessCpu = 2, ThreadCpu = 3, MonotonicRaw = 4, CoarseRealTime = 5, SinceBootClock = 7;
    private const uint Absolute = 1;
    private const long TicksPerSecond = 1000;

    /// <summary><c>times</c> counts hundredths of a second.</summary>
    private const long Hundredth = Second / 100;

    public SystemCall[] Table =>
    [
        new(162, "nanosleep", "tx", call => SleepUntil(call, SinceBoot(kernel.Clock) + Read(call, call[0], wide: false))),
        new(267, "clock_nanosleep", "ddtx", call => ClockSleep(call, wide: false)),
        new(407, "clock_nanosleep_time64", "ddTx", call => ClockSleep(call, wide: true)),
        new(265, "clock_gettime", "dx", call => Answer(call, TimeOn(call), wide: false)),
        new(403, "clock_gettime64", "dx", call => Answer(call, TimeOn(call), wide: true)),
        new(266, "clock_getres", "dx", call => Resolution(call, wide: false)),
        new(406, "clock_getres_time64", "dx", call => Resolution(call, wide: true)),
        new(13, "time", "x", Time),
        new(78, "gettimeofday", "xx", TimeOfDay),
        new(43, "times", "x", Times),
        new(27, "alarm", "d", Alarm),
    ];

    private Int128 WallClock => BootTime + SinceBoot(kernel.Clock);

    private static int Answer(Call call, Int128 time, bool wide)
    {
        Write(call, call[1], time, wide);
        return 0;
    }

    private Int128 TimeOn(Call call) => call.Int(0) switch
    {
        RealTime or CoarseRealTime => WallClock,
        ProcessCpu => kernel.Clock.Nanoseconds(call.Group.CpuCycles),
        ThreadCpu => kernel.Clock.Nanoseconds(call.Process.Accounts.CpuCycles),
        Monotonic or (>= MonotonicRaw and <= SinceBootClock) => SinceBoot(kernel.Clock),
        _ => throw new ErrnoException(Errno.EINVAL),
    };

    /// <summary>Every clock that exists counts single cycles.</summary>
    private int Resolution(Call call, bool wide)
    {
        _ = TimeOn(call);
        return call[1] == 0 ? 0 : Answer(call, Int128.Max(1, kernel.Clock.Nanoseconds(1)), wide);
    }

    private int ClockSleep(Call call, bool wide)
    {
        Int128 time = Read(call, call[2], wide);
        Int128 now = TimeOn(call);
        return SleepUntil(call, SinceBoot(kernel.Clock) + ((call[1] & Absolute) != 0 ? time - now : time));
    }

    private int SleepUntil(Call call, Int128 time)
    {
        if (WakeTick(kernel.Clock, time) is { } tick)
        {
            kernel.Sleepers.Sleep(call.Process, new Wait(WaitKind.Sleep, "its sleep to end", tick));
        }

        return 0;
    }

    private int Time(Call call)
    {
        uint seconds = (uint)(WallClock / Second);
        call.WriteWordsIfAsked(call[0], seconds);
        return (int)seconds;
    }

    private int TimeOfDay(Call call)
    {
        call.WriteWordsIfAsked(call[0], (uint)(WallClock / Second), (uint)(WallClock % Second / 1000));
        call.WriteWordsIfAsked(call[1], 0, 0);
        return 0;
    }

    private int Times(Call call)
    {
        uint Hundredths(long cycles) => (uint)(kernel.Clock.Nanoseconds(cycles) / Hundredth);
        call.WriteWordsIfAsked(call[0], Hundredths(call.Group.CpuCycles), 0, Hundredths(call.Group.ChildrenCpuCycles), 0);
        return (int)(SinceBoot(kernel.Clock) / Hundredth) & int.MaxValue;
    }

    /// <returns>The seconds that the previous alarm had left.</returns>
    private int Alarm(Call call)
    {
        ThreadGroup group = call.Group;
        long left = group.AlarmAt is { } due ? Math.Max(1, (due - kernel.Clock.Now + (TicksPerSecond / 2)) / TicksPerSecond) : 0;
        if (group.AlarmAt is not null)
        {
            kernel.Alarms.Cancel(group.Leader, AlarmKind.Signal);
        }

        group.AlarmAt = WakeTick(kernel.Clock, SinceBoot(kernel.Clock) + (call[0] * Second));
        if (group.AlarmAt is { } tick)
        {
            kernel.Alarms.Set(group.Leader, AlarmKind.Signal, tick);
        }

        return (int)(left & int.MaxValue);
    }
}
