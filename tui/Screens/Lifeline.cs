using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MiniKernel.Tui.Screens;

/// <summary>
/// Ends the program when a signal asks or the terminal goes away. A signal first gets an orderly exit, which restores the terminal.
/// A terminal that is gone cannot have one: Terminal.Gui would wait for ever on the thread that reads it.
/// </summary>
internal sealed class Lifeline : IDisposable
{
    private const int KilledBySignal = 128, HangUp = 1;

    private static readonly (PosixSignal Signal, int Number)[] Fatal =
        [(PosixSignal.SIGHUP, HangUp), (PosixSignal.SIGINT, 2), (PosixSignal.SIGQUIT, 3), (PosixSignal.SIGTERM, 15)];

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3), BetweenChecks = TimeSpan.FromSeconds(0.5);

    private readonly PosixSignalRegistration[] _handlers;
    private readonly TaskCompletionSource _finished = new();
    private readonly bool _hadTerminal = HasTerminal();
    private readonly Stopwatch _sinceCheck = Stopwatch.StartNew();

    /// <param name="quit">Asks for the orderly exit. It is called on another thread.</param>
    public Lifeline(Action quit) => _handlers = [.. Fatal.Select(fatal => PosixSignalRegistration.Create(fatal.Signal, context =>
    {
        ExitCode = KilledBySignal + fatal.Number;
        quit();

        // A signal that is not cancelled goes on to end the process.
        context.Cancel = !IsTerminalGone && _finished.Task.Wait(Patience);
    }))];

    public int ExitCode { get; private set; }

    private bool IsTerminalGone => _hadTerminal && !HasTerminal();

    /// <summary>For a hang-up that brings no signal, as under nohup.</summary>
    public void Check()
    {
        if (_sinceCheck.Elapsed < BetweenChecks)
        {
            return;
        }

        _sinceCheck.Restart();
        if (IsTerminalGone)
        {
            Environment.Exit(KilledBySignal + HangUp);
        }
    }

    public void Dispose()
    {
        _finished.TrySetResult();
        Array.ForEach(_handlers, handler => handler.Dispose());
    }

    private static bool HasTerminal()
    {
        try
        {
            File.OpenHandle("/dev/tty", share: FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
