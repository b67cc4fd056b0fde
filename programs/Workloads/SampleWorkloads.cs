using MiniKernel.Programs.Text;
using MiniKernel.Programs.Workloads.Toml;

namespace MiniKernel.Programs.Workloads;

/// <summary>A workload that is built into the tool.</summary>
/// <param name="Name">What to give as INPUT.</param>
/// <param name="Description">Its first line sums it up; the rest says what to watch and what to try.</param>
public sealed record SampleWorkload(string Name, string Description)
{
    public string Summary => Description.Split('\n')[0];
}

public static class SampleWorkloads
{
    private const string Folder = "samples";
    private const string Extension = ".toml";

    /// <summary>Reads the descriptions alone: no program is assembled.</summary>
    public static IReadOnlyList<SampleWorkload> All => field ??= [.. Names.Select(Describe)];

    internal static IEnumerable<string> Names => BuiltInFiles.StemsIn(Folder, Extension);

    internal static string? TextOf(string name) => BuiltInFiles.Read(Folder, name + Extension);

    private static SampleWorkload Describe(string name)
    {
        string text = TextOf(name)!;
        return new SampleWorkload(name, TomlDocument.Parse(text, new ProblemList(name, text)).Text("description")!.Trim());
    }
}
