using System.Diagnostics;
using System.Text;

namespace MiniKernel.Tests.Support;

internal sealed record Outcome(int ExitCode, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);
}

/// <summary>Runs the outside programs that give tests their expected values.</summary>
internal static class Tool
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static Outcome Run(string program, IEnumerable<string> arguments, string input = "", string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };
        using var process = Process.Start(start)!;
        using var output = new MemoryStream();
        Task copying = process.StandardOutput.BaseStream.CopyToAsync(output);
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not finish");
        }

        copying.Wait();
        return new Outcome(process.ExitCode, output.ToArray(), error.Result);
    }

    /// <summary>Runs a build step, which must succeed.</summary>
    public static void Build(string program, params string[] arguments)
    {
        Outcome outcome = Run(program, arguments);
        Assert.True(outcome.ExitCode == 0, $"{program} failed: {outcome.Error}");
    }

    public static Outcome Qemu(string executable, string input = "", params string[] arguments)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(executable, File.GetUnixFileMode(executable) | UnixFileMode.UserExecute);
        }

        return Run("qemu-i386", ["-cpu", "pentium2", executable, .. arguments], input, Path.GetDirectoryName(executable));
    }

    /// <summary>Why a test that needs these tools is skipped, or null. In CI nothing is skipped, so a missing tool fails.</summary>
    public static string? ReasonToSkip(string[] tools) =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")) && tools.FirstOrDefault(IsMissing) is { } missing
            ? $"needs {missing}"
            : null;

    private static bool IsMissing(string tool) => !IsOnPath(tool) || (tool == "gcc" && !Has32BitLibrary.Value);

    private static bool IsOnPath(string tool) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, tool)));

    private static readonly Lazy<bool> Has32BitLibrary = new(() =>
    {
        using var folder = new Scratch();
        return Run("gcc", ["-m32", "-static", "-xc", "-", "-o", folder.PathOf("probe")], "int main(void) { return 0; }").ExitCode == 0;
    });
}

internal sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] tools) => Skip = Tool.ReasonToSkip(tools);
}

internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] tools) => Skip = Tool.ReasonToSkip(tools);
}
