namespace MiniKernel.Tui.Commands;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The verdict is no: unschedulable, traces differ, or a deadline was missed.</summary>
    public const int No = 1;

    public const int BadInput = 2;

    /// <summary>A bug of ours; EX_SOFTWARE in BSD's sysexits.</summary>
    public const int InternalError = 70;

    /// <summary>As the <c>timeout</c> command reports it.</summary>
    public const int OutOfTime = 124;

    /// <summary>128 + SIGKILL: gdb killed it, or it is blocked for good and nothing else could end it.</summary>
    public const int Killed = 137;

    /// <summary>128 + SIGPIPE.</summary>
    public const int PipeClosed = 141;
}
