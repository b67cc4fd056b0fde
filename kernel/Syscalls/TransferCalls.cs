using MiniKernel.Boot;
using MiniKernel.Core;
using MiniKernel.Files;
using MiniKernel.Processes;

namespace MiniKernel.Syscalls;

/// <summary>Reading and writing. A call that cannot get on sleeps, and starts again when the pipe or the keyboard changes.</summary>
internal sealed class TransferCalls(Subsystems kernel)
{
    private const int MostBuffers = 1024;
    private const int Piece = Limits.PipeBytes;

    public SystemCall[] Table =>
    [
        new(3, "read", "drd", call => Read(call, [new(call[1], call[2])])),
        new(4, "write", "dwd", call => Write(call, [new(call[1], call[2])])),
        new(145, "readv", "dxd", call => Read(call, Buffers(call))),
        new(146, "writev", "dxd", call => Write(call, Buffers(call))),
        new(180, "pread64", "drdd", call => AtOffset(call, Read)),
        new(181, "pwrite64", "dwdd", call => AtOffset(call, Write)),
    ];

    private static Buffer[] Buffers(Call call) => call[2] > MostBuffers
        ? throw new ErrnoException(Errno.EINVAL)
        : [.. Enumerable.Range(0, call.Int(2)).Select(i => BufferAt(call, call[1] + (8 * (uint)i)))];

    /// <summary>An iovec: an address and a length.</summary>
    private static Buffer BufferAt(Call call, uint address) => new(call.ReadWord(address), call.ReadWord(address + 4));

    private static int AtOffset(Call call, Func<Call, Buffer[], int> transfer)
    {
        long offset = ((long)call.Int(4) << 32) | call[3];
        if (call.File(0) is not RegularFile file || offset < 0)
        {
            return Call.Fail(offset < 0 ? Errno.EINVAL : Errno.ESPIPE);
        }

        long position = file.Position;
        file.Position = offset;
        try
        {
            return transfer(call, [new(call[1], call[2])]);
        }
        finally
        {
            file.Position = position;
        }
    }

    /// <summary>Copies guest bytes, from an offset into the buffers taken as one.</summary>
    private static byte[] Gather(Call call, Buffer[] buffers, long skip, int count)
    {
        byte[] bytes = new byte[count];
        int filled = 0;
        foreach (Buffer buffer in buffers)
        {
            int length = (int)Math.Clamp(buffer.Length - skip, 0, count - filled);
            call.Read(buffer.Address + (uint)skip, bytes.AsSpan(filled, length));
            (filled, skip) = (filled + length, Math.Max(0, skip - buffer.Length));
        }

        return bytes;
    }

    private int Read(Call call, Buffer[] buffers)
    {
        OpenFile file = call.File(0);
        int wanted = (int)Math.Min(buffers.Sum(buffer => buffer.Length), int.MaxValue);
        if (!file.CanRead || wanted == 0)
        {
            return file.CanRead ? 0 : Call.Fail(Errno.EBADF);
        }

        if (file.Peek(wanted) is not { } bytes)
        {
            return Block(call, file, file is Pipe.End end
                ? new Wait(WaitKind.Pipe, $"data in {end.Pipe}") { Channel = end.Pipe }
                : new Wait(WaitKind.Input, "input") { Channel = kernel.Keyboard });
        }

        int done = 0;
        foreach (Buffer buffer in buffers)
        {
            int length = (int)Math.Min(buffer.Length, bytes.Length - done);
            call.Write(buffer.Address, bytes.Span.Slice(done, length));
            done += length;
        }

        file.Consume(done);
        return done;
    }

    private int Write(Call call, Buffer[] buffers)
    {
        int done = call.Process.WriteProgress;
        call.Process.WriteProgress = 0;
        OpenFile file = call.File(0);
        if (!file.CanWrite)
        {
            return Call.Fail(Errno.EBADF);
        }

        Array.ForEach(buffers, buffer => call.RequireReadable(buffer.Address, buffer.Length));
        int total = (int)Math.Min(buffers.Sum(buffer => buffer.Length), Limits.BytesPerWrite);
        try
        {
            for (int taken = -1; done < total && taken != 0; done += taken)
            {
                taken = file.Write(Gather(call, buffers, done, Math.Min(total - done, Piece)));
            }
        }
        catch (ErrnoException error) when (error.Errno is Errno.EPIPE or Errno.ENOSPC)
        {
            if (error.Errno == Errno.EPIPE)
            {
                kernel.Signals.Send(call.Group, Signal.SIGPIPE, call.Process);
            }

            return done > 0 ? done : Call.Fail(error.Errno);
        }

        if (done >= total || (done > 0 && file.Flags.HasFlag(OpenFlags.NonBlocking)))
        {
            return done;
        }

        Pipe full = ((Pipe.End)file).Pipe;
        call.Process.WriteProgress = done;
        return Block(call, file, new Wait(WaitKind.Pipe, $"room in {full}") { Channel = full });
    }

    private int Block(Call call, OpenFile file, Wait wait)
    {
        if (file.Flags.HasFlag(OpenFlags.NonBlocking))
        {
            return Call.Fail(Errno.EAGAIN);
        }

        kernel.Sleepers.Sleep(call.Process, wait);
        return Call.Restart;
    }

    private readonly record struct Buffer(uint Address, uint Length);
}
