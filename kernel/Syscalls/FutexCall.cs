using MiniKernel.Core;
using MiniKernel.Files;
using MiniKernel.Processes;

namespace MiniKernel.Syscalls;

/// <summary><c>futex</c>: sleep if a word still holds a value, or wake those asleep on it.</summary>
internal sealed class FutexCall(Subsystems kernel)
{
    private const uint WaitOperation = 0, WakeOperation = 1, WaitWithBits = 9, WakeWithBits = 10;
    private const uint PrivateFlag = 0x80, RealTimeFlag = 0x100;

    /// <summary>A glibc mutex that someone waits for holds this value, and has its owner's pid two words later.</summary>
    private const uint ContendedMutex = 2, MutexOwnerOffset = 8;

    public SystemCall[] Table =>
    [
        new(240, "futex", "xxd", call => Run(call, wide: false)),
        new(422, "futex_time64", "xxd", call => Run(call, wide: true)),
    ];

    /// <summary>Says what the word is for where that can be told, since "a futex" explains no deadlock.</summary>
    private string Describe(Call call)
    {
        uint address = call[0];

        // A joiner waits for the word that holds a thread's pid to be cleared.
        if (Sibling(call, call.Int(2)) is { } joined && joined.ClearTidAddress == address)
        {
            return $"{joined} to exit";
        }

        byte[] word = new byte[sizeof(int)];
        bool isMutex = call[2] == ContendedMutex && call.Memory.TryRead(address + MutexOwnerOffset, word);
        return isMutex && Sibling(call, BitConverter.ToInt32(word)) is { } owner
            ? $"the mutex at 0x{address:X8}, held by {owner}"
            : $"the futex at 0x{address:X8}";
    }

    private Process? Sibling(Call call, int pid) =>
        kernel.Table.Find(pid) is { IsAlive: true } thread && thread.Group == call.Group ? thread : null;

    private int Run(Call call, bool wide) => (call[1] & ~(PrivateFlag | RealTimeFlag)) switch
    {
        _ when call[0] % sizeof(uint) != 0 => Call.Fail(Errno.EINVAL),
        WaitWithBits or WakeWithBits when call[5] == 0 => Call.Fail(Errno.EINVAL),
        WaitOperation => Wait(call, uint.MaxValue, timeoutFrom: GuestTime.SinceBoot(kernel.Clock), wide),
        WaitWithBits => Wait(call, call[5], timeoutFrom: (call[1] & RealTimeFlag) != 0 ? -GuestTime.BootTime : 0, wide),
        WakeOperation => Wake(call, uint.MaxValue),
        WakeWithBits => Wake(call, call[5]),
        _ => Call.Fail(Errno.ENOSYS),
    };

    private int Wake(Call call, uint bits) => Futexes.Wake(kernel.Sleepers, call.Memory, call[0], Math.Max(call.Int(2), 1), bits);

    private int Wait(Call call, uint bits, Int128 timeoutFrom, bool wide)
    {
        // No other process runs between this check and the sleep, so no wake-up can be lost.
        if (call.ReadWord(call[0]) != call[2])
        {
            return Call.Fail(Errno.EAGAIN);
        }

        long? until = call[3] == 0 ? null : GuestTime.WakeTick(kernel.Clock, timeoutFrom + GuestTime.Read(call, call[3], wide));
        if (call[3] == 0 || until is not null)
        {
            kernel.Sleepers.Sleep(call.Process, new Wait(WaitKind.Futex, Describe(call), until)
            {
                Channel = Futexes.Channel(call.Memory, call[0]),
                Address = call[0],
                Bits = bits,
            });
        }

        // A waker replaces this result with 0.
        return Call.Fail(Errno.ETIMEDOUT);
    }
}
