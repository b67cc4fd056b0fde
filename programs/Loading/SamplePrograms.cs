using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Loading;

/// <summary>The assembly programs that are built into the tool.</summary>
public static class SamplePrograms
{
    private const string Folder = "samples";
    private const string Extension = ".asm";

    /// <summary>Each sample's name, and the comment on its first line.</summary>
    public static IReadOnlyList<(string Name, string Description)> All =>
        [.. Names.Select(name => (name, Read(name + Extension)!.Split('\n')[0].TrimStart(';').Trim()))];

    internal static IEnumerable<string> Names => BuiltInFiles.StemsIn(Folder, Extension);

    /// <summary>The text of a sample's file, or of one that samples include.</summary>
    internal static string? Read(string file) => BuiltInFiles.Read(Folder, file);
}
