namespace MiniKernel.Syscalls;

/// <summary>Names for the calls that programs are most likely to try and this kernel lacks, so that ENOSYS says what was missing.</summary>
internal static class UnknownCalls
{
    /// <summary>The C library tries these by itself, and does without them.</summary>
    public static bool IsOptional(string name) =>
        name is "rseq" or "readlink" or "readlinkat" or "prlimit64" or "clone3" or "mremap" or "sysinfo";

    public static string NameOf(int number) => number switch
    {
        9 => "link",
        12 => "chdir",
        14 => "mknod",
        15 => "chmod",
        26 => "ptrace",
        39 => "mkdir",
        40 => "rmdir",
        60 => "umask",
        67 => "sigaction",
        75 => "setrlimit",
        83 => "symlink",
        85 => "readlink",
        92 => "truncate",
        102 => "socketcall",
        104 => "setitimer",
        106 => "stat",
        108 => "fstat",
        116 => "sysinfo",
        117 => "ipc",
        142 => "select",
        143 => "flock",
        147 => "getsid",
        148 => "fdatasync",
        156 => "sched_setscheduler",
        157 => "sched_getscheduler",
        159 => "sched_get_priority_max",
        163 => "mremap",
        168 => "poll",
        172 => "prctl",
        177 => "rt_sigtimedwait",
        186 => "sigaltstack",
        193 => "truncate64",
        220 => "getdents64",
        277 => "mq_open",
        297 => "mknodat",
        305 => "readlinkat",
        308 => "pselect6",
        340 => "prlimit64",
        359 => "socket",
        386 => "rseq",
        393 => "semget",
        395 => "shmget",
        399 => "msgget",
        414 => "ppoll_time64",
        421 => "rt_sigtimedwait_time64",
        435 => "clone3",
        _ => $"syscall_{(uint)number}",
    };
}
