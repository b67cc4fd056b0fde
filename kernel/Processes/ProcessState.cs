namespace MiniKernel.Processes;

public enum ProcessState
{
    /// <summary>Loaded, and yet to arrive.</summary>
    New,

    Ready,

    Running,

    /// <summary>See <see cref="Process.WaitingFor"/>.</summary>
    Blocked,

    /// <summary>By a signal, until SIGCONT.</summary>
    Stopped,

    /// <summary>It has ended, and its parent has not yet waited for it.</summary>
    Zombie,

    Exited,
}
