using System.Text;

namespace MiniKernel.Tui.Commands;

/// <summary>One line on a terminal's stderr that says how far a long job is. It appears after a second and is wiped at the end.</summary>
internal sealed class Progress(Host host, Func<bool>? isWanted = null) : IDisposable
{
    private readonly long _showFrom = Environment.TickCount64 + 1000;
    private int _shown;

    public void Show(Kernel kernel, long? ticks) =>
        Show(ticks is null ? $"t = {kernel.Now:N0} ms" : $"t = {kernel.Now:N0} of {ticks:N0} ms ({100 * kernel.Now / ticks}%)");

    public void Show(string text)
    {
        if (Environment.TickCount64 >= _showFrom && host.IsTerminal(Host.StandardError) && isWanted?.Invoke() != false)
        {
            Write(text);
        }
    }

    public void Dispose()
    {
        if (_shown > 0)
        {
            Write("");
        }
    }

    private void Write(string text)
    {
        host.Error.Write(Encoding.UTF8.GetBytes($"{text.PadRight(_shown)}\r"));
        _shown = text.Length;
    }
}
