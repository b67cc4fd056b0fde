using MiniKernel.Core;
using MiniKernel.Files;

namespace MiniKernel.Syscalls;

/// <summary>Calls that name a file. With no folders to be relative to, the "at" forms ignore their folder.</summary>
internal sealed class PathCalls(Subsystems kernel, FileSystem files)
{
    private const uint BlockSize = 4096, Links = 1;

    /// <summary>rwxr-xr-x on a regular file.</summary>
    private const uint ProgramMode = FileStatus.Regular | 0x1ED;

    public SystemCall[] Table =>
    [
        new(5, "open", "sfo", call => Open(call, call.Path(0), (OpenFlags)call[1], call[2])),
        new(295, "openat", "dsfo", call => Open(call, call.Path(1), (OpenFlags)call[2], call[3])),
        new(8, "creat", "so", call => Open(call, call.Path(0), OpenFlags.WriteOnly | OpenFlags.Create | OpenFlags.Truncate, call[1])),
        new(10, "unlink", "s", call => Unlink(call.Path(0))),
        new(301, "unlinkat", "dsx", call => Unlink(call.Path(1))),
        new(38, "rename", "ss", Rename),
        new(33, "access", "sd", Access),
        new(195, "stat64", "sx", call => WriteStat(call, call[1], StatusOf(call.Path(0)))),
        new(196, "lstat64", "sx", call => WriteStat(call, call[1], StatusOf(call.Path(0)))),
        new(197, "fstat64", "dx", call => WriteStat(call, call[1], call.File(0).Status)),
        new(300, "fstatat64", "dsxx", call => WriteStat(call, call[2], StatusAt(call))),
        new(383, "statx", "dsxxx", call => WriteStatx(call, call[4], StatusAt(call))),
        new(183, "getcwd", "xd", WorkingFolder),
    ];

    private static uint Blocks(FileStatus status) => (uint)((status.Size + 511) / 512);

    private static int WriteStat(Call call, uint address, FileStatus status)
    {
        // The words of a struct stat64. The rest, such as the times, are zero.
        uint[] stat = new uint[24];
        stat[3] = stat[22] = (uint)status.Inode;
        stat[4] = status.Mode;
        stat[5] = Links;
        stat[6] = stat[7] = IdentityCalls.UserId;
        stat[11] = (uint)status.Size;
        stat[13] = BlockSize;
        stat[14] = Blocks(status);
        call.WriteWords(address, stat);
        return 0;
    }

    private static int WriteStatx(Call call, uint address, FileStatus status)
    {
        const uint BasicFields = 0x7FF;
        uint[] statx = new uint[64];
        statx[0] = BasicFields;
        statx[1] = BlockSize;
        statx[4] = Links;
        statx[5] = statx[6] = IdentityCalls.UserId;
        statx[7] = status.Mode;
        statx[8] = (uint)status.Inode;
        statx[10] = (uint)status.Size;
        statx[12] = Blocks(status);
        call.WriteWords(address, statx);
        return 0;
    }

    private static int WorkingFolder(Call call)
    {
        ReadOnlySpan<byte> root = "/\0"u8;
        if (call[1] < root.Length)
        {
            return Call.Fail(Errno.ERANGE);
        }

        call.Write(call[0], root);
        return root.Length;
    }

    private int Open(Call call, string path, OpenFlags flags, uint permissions)
    {
        FileTable table = call.Group.Files;
        int number = table.FirstFree();
        OpenFile file = path switch
        {
            "/dev/stdin" => table[0].File,
            "/dev/stdout" => table[1].File,
            "/dev/stderr" => table[2].File,
            _ => files.Open(path, flags, permissions),
        };
        return table.Set(number, file, flags.HasFlag(OpenFlags.CloseOnExec));
    }

    private int Unlink(string path)
    {
        files.Unlink(path);
        return 0;
    }

    private int Rename(Call call)
    {
        files.Rename(call.Path(0), call.Path(1));
        return 0;
    }

    /// <summary>There is one user, and permissions are kept but never enforced, so whatever exists is accessible.</summary>
    private int Access(Call call)
    {
        StatusOf(call.Path(0));
        return 0;
    }

    /// <summary>An empty path means the descriptor itself.</summary>
    private FileStatus StatusAt(Call call) => call.Path(1) is { Length: > 0 } path ? StatusOf(path) : call.File(0).Status;

    /// <summary>A shell looks for a program along its PATH before it starts it, so the workload's programs appear in /bin.</summary>
    private FileStatus StatusOf(string path) =>
        path.StartsWith("/bin/", StringComparison.Ordinal) && ExecCall.Find(kernel.Workload, path) is { } program
            ? new FileStatus(ProgramMode, program.Image.Length)
            : files.StatusOf(path);
}
