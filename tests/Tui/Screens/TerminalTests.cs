using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Tui.Screens;

/// <summary>The real command on a real terminal, which a tmux server of the test's own provides.</summary>
public sealed class TerminalTests : IDisposable
{
    private const int MostLooks = 1200;

    private readonly Scratch _folder = new();
    private string? _pid;

    [TheoryNeeding("tmux", "sh", "ps")]
    [InlineData(null, 0)]
    [InlineData("TERM", 143)]
    [InlineData("HUP", 129)]
    public void The_terminal_is_given_back_as_it_was(string? signal, int exitCode)
    {
        Start("");
        Assert.Equal("1 1", Modes());

        _ = signal is null ? Tmux("send-keys", "q") : Shell($"kill -{signal} {_pid}").Output;

        Await(() => Tmux("capture-pane", "-p").Contains($"ended with {exitCode}, terminal unchanged"));
        Assert.Equal("0 0", Modes());
    }

    [TheoryNeeding("tmux", "sh", "ps")]
    [InlineData("")]
    [InlineData("trap '' HUP;")]
    public void The_program_ends_when_its_terminal_goes_away(string before)
    {
        Start(before);

        Tmux("kill-server");

        Await(() => !IsAlive());
    }

    public void Dispose()
    {
        if (_pid is not null && IsAlive())
        {
            Shell($"kill -KILL {_pid}");
        }

        Tmux("kill-server");
        _folder.Dispose();
    }

    private static Outcome Shell(string command) => Tool.Run("sh", ["-c", command]);

    private void Start(string before)
    {
        string script = _folder.Write("start.sh", $"""
            {before} unset DisableRealDriverIO; was=$(stty -g)
            sh -c "echo \$\$ > pid; exec {Cli.Command} boot cs2106-rms --paused"
            echo "ended with $?, terminal $([ "$was" = "$(stty -g)" ] && echo unchanged)"
            read line
            """);
        Tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", _folder.Folder, "sh", script);
        Await(() => Tmux("capture-pane", "-p").Contains("t = 0 ms"));
        _pid = File.ReadAllText(_folder.PathOf("pid")).Trim();
    }

    /// <summary>An orphan that has ended may linger as a zombie.</summary>
    private bool IsAlive() => Shell($"ps -o stat= -p {_pid}").Output.Trim() is [not 'Z', ..];

    /// <summary>Whether the alternate screen is up, and whether the mouse is captured.</summary>
    private string Modes() => Tmux("display", "-p", "#{alternate_on} #{mouse_any_flag}").Trim();

    private string Tmux(params string[] arguments) =>
        Tool.Run("tmux", ["-u", "-f", "/dev/null", "-S", _folder.PathOf("socket"), .. arguments]).Output;

    private void Await(Func<bool> condition)
    {
        for (int look = 0; !condition(); look++)
        {
            if (look == MostLooks)
            {
                Assert.Fail($"it never happened; the terminal shows:\n{Tmux("capture-pane", "-p")}");
            }

            Thread.Sleep(50);
        }
    }
}
