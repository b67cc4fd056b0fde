namespace MiniKernel.Syscalls;

/// <summary>Names for the calls that programs are most likely to try and this kernel lacks, so that ENOSYS says what was missing.</summary>
internal static class UnknownCalls
{
    public static string NameOf(int number) => number switch
    {
        9 => "link",
        12 => "chdir",
        14 => "mknod",
        15 => "chmod",
        26 => "ptrace",
        39 => "mkdir",
        40 => "rmdir",
        83 => "symlink",
        85 => "readlink",
        102 => "socketcall",
        104 => "setitimer",
        116 => "sysinfo",
        117 => "ipc",
        142 => "select",
        143 => "flock",
        156 => "sched_setscheduler",
        157 => "sched_getscheduler",
        159 => "sched_get_priority_max",
        163 => "mremap",
        168 => "poll",
        172 => "prctl",
        177 => "rt_sigtimedwait",
        186 => "sigaltstack",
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
