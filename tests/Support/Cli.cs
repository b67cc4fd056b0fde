using System.Text;
using System.Text.Json;
using MiniKernel.Tui.Commands;

namespace MiniKernel.Tests.Support;

/// <summary>Runs the <c>minikernel</c> command as a person would type it.</summary>
internal static class Cli
{
    /// <summary>In this process, with no input and no terminal.</summary>
    public static Outcome Run(params string[] words) => Feed([], words);

    public static Outcome Feed(byte[] input, params string[] words)
    {
        using MemoryStream output = new(), error = new();
        int code = CommandLine.Run(words, new Host(new MemoryStream(input), output, error));
        return new Outcome(code, output.ToArray(), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Adds <c>--format json</c>, and parses the result.</summary>
    public static JsonElement Json(params string[] words) => JsonElement.Parse(Run([.. words, "--format", "json"]).Bytes);

    /// <summary>As a process of its own, from a script for <c>sh</c> in which <c>minikernel</c> is this build.</summary>
    public static Outcome Shell(string script, string folder) =>
        Tool.Run("sh", ["-c", $"minikernel() {{ {Command} \"$@\"; }}\n{script}"], folder: folder);

    /// <summary>The words that start this build, quoted for <c>sh</c>.</summary>
    public static string Command => $"dotnet '{typeof(CommandLine).Assembly.Location}'";
}
