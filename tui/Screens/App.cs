namespace MiniKernel.Tui.Screens;

/// <summary>Takes over the terminal for the boot menu and the live screen.</summary>
internal static class App
{
    /// <returns>The exit code.</returns>
    public static int Run(Launch launch) => throw new NotImplementedException($"The screen cannot show {launch.Workload?.Name} yet.");
}
