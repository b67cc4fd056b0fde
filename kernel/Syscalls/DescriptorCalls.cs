using MiniKernel.Boot;
using MiniKernel.Core;
using MiniKernel.Files;

namespace MiniKernel.Syscalls;

/// <summary>Making, copying, moving and closing file descriptors.</summary>
internal sealed class DescriptorCalls(Subsystems kernel)
{
    private const uint Duplicate = 0, GetCloseOnExec = 1, SetCloseOnExec = 2, GetFlags = 3, SetFlags = 4, DuplicateCloseOnExec = 1030;
    private const uint GetTerminal = 0x5401, SetTerminal = 0x5402, SetTerminalLast = 0x5404, GetWindowSize = 0x5413;
    private const int TerminalSettingsSize = 36;
    private const OpenFlags Changeable = OpenFlags.Append | OpenFlags.NonBlocking;

    private readonly HashSet<Pipe> _pipes = [];
    private int _lastPipe;

    public SystemCall[] Table =>
    [
        new(6, "close", "d", Close),
        new(41, "dup", "d", call => Copy(call, call.Group.Files.FirstFree(), closeOnExec: false)),
        new(63, "dup2", "dd", CopyOver),
        new(330, "dup3", "ddx", call => call[0] == call[1] ? Call.Fail(Errno.EINVAL) : Copy(call, call.Int(1), closeOnExec: call[2] != 0)),
        new(42, "pipe", "p", call => MakePipe(call, 0)),
        new(331, "pipe2", "px", call => MakePipe(call, (OpenFlags)call[1])),
        new(55, "fcntl", "ddx", Control),
        new(221, "fcntl64", "ddx", Control),
        new(54, "ioctl", "dxx", ControlTerminal),
        new(19, "lseek", "ddd", call => (int)Seek(call, call.Int(1), call[2], int.MaxValue)),
        new(140, "_llseek", "dddxd", LongSeek),
        new(93, "ftruncate", "dd", call => Truncate(call, call.Int(1))),
        new(194, "ftruncate64", "dd", call => Truncate(call, ((long)call.Int(2) << 32) | call[1])),
        new(118, "fsync", "d", call => call.File(0) is RegularFile ? 0 : Call.Fail(Errno.EINVAL)),
    ];

    private static int Close(Call call)
    {
        call.Group.Files.Close(call.Int(0));
        return 0;
    }

    private static int Copy(Call call, int number, bool closeOnExec) => call.Group.Files.Set(number, call.File(0), closeOnExec);

    /// <summary>A descriptor copied over itself stays as it is.</summary>
    private static int CopyOver(Call call) =>
        Copy(call, call.Int(1), closeOnExec: call[0] == call[1] && call.Group.Files[call.Int(0)].CloseOnExec);

    private static int Control(Call call)
    {
        Descriptor descriptor = call.Group.Files[call.Int(0)];
        switch (call[1])
        {
            case Duplicate or DuplicateCloseOnExec when call[2] < Limits.OpenFiles:
                return Copy(call, call.Group.Files.FirstFree(call.Int(2)), call[1] == DuplicateCloseOnExec);
            case GetCloseOnExec:
                return descriptor.CloseOnExec ? 1 : 0;
            case SetCloseOnExec:
                Copy(call, call.Int(0), closeOnExec: (call[2] & 1) != 0);
                return 0;
            case GetFlags:
                return (int)descriptor.File.Flags;
            case SetFlags:
                descriptor.File.Flags = (descriptor.File.Flags & ~Changeable) | ((OpenFlags)call[2] & Changeable);
                return 0;
            default:
                return Call.Fail(Errno.EINVAL);
        }
    }

    /// <summary>Enough for <c>isatty</c>. Settings are accepted and change nothing.</summary>
    private static int ControlTerminal(Call call)
    {
        switch (call.File(0) is ConsoleFile { IsTerminal: true } ? call[1] : 0)
        {
            case GetTerminal:
                call.Write(call[2], new byte[TerminalSettingsSize]);
                return 0;
            case >= SetTerminal and <= SetTerminalLast:
                return 0;
            case GetWindowSize:
                call.WriteWords(call[2], 24 | (80 << 16), 0);
                return 0;
            default:
                return Call.Fail(Errno.ENOTTY);
        }
    }

    private static long Seek(Call call, long offset, uint whence, long furthest)
    {
        if (call.File(0) is not RegularFile file)
        {
            return call.File(0) is DeviceFile ? 0 : Call.Fail(Errno.ESPIPE);
        }

        const uint FromStart = 0, FromHere = 1, FromEnd = 2;
        long position = whence switch
        {
            FromStart => offset,
            FromHere => file.Position + offset,
            FromEnd => file.Inode.Length + offset,
            _ => -1,
        };
        return position < 0 || position > furthest ? Call.Fail(Errno.EINVAL) : file.Position = position;
    }

    private static int LongSeek(Call call)
    {
        long position = Seek(call, ((long)call.Int(1) << 32) | call[2], call[4], long.MaxValue);
        if (position >= 0)
        {
            call.Write(call[3], BitConverter.GetBytes(position));
        }

        return (int)Math.Min(position, 0);
    }

    private static int Truncate(Call call, long length)
    {
        if (call.File(0) is not RegularFile { CanWrite: true } file || length < 0)
        {
            return Call.Fail(Errno.EINVAL);
        }

        file.Inode.Resize(length);
        return 0;
    }

    private int MakePipe(Call call, OpenFlags flags)
    {
        if (_pipes.Count == Limits.Pipes)
        {
            return Call.Fail(Errno.ENFILE);
        }

        FileTable files = call.Group.Files;
        int reader = files.FirstFree();
        int writer = files.FirstFree(reader + 1);
        call.WriteWords(call[0], (uint)reader, (uint)writer);

        var pipe = new Pipe(++_lastPipe, flags & OpenFlags.NonBlocking, Changed);
        _pipes.Add(pipe);
        files.Set(reader, pipe.Reader, flags.HasFlag(OpenFlags.CloseOnExec));
        files.Set(writer, pipe.Writer, flags.HasFlag(OpenFlags.CloseOnExec));
        return 0;
    }

    private void Changed(Pipe pipe)
    {
        kernel.Sleepers.WakeAll(pipe);
        if (pipe.IsClosed)
        {
            _pipes.Remove(pipe);
        }
    }
}
