namespace MiniKernel.Programs.Text;

/// <summary>The files of samples/ and templates/, which are built into the tool.</summary>
internal static class BuiltInFiles
{
    /// <summary>The names of the files in a folder, in order.</summary>
    public static IEnumerable<string> In(string folder) => typeof(BuiltInFiles).Assembly.GetManifestResourceNames()
        .Where(path => path.StartsWith(folder + "/", StringComparison.Ordinal))
        .Select(path => path[(folder.Length + 1)..])
        .Order(StringComparer.Ordinal);

    /// <summary>The names of those with an extension, without it.</summary>
    public static IEnumerable<string> StemsIn(string folder, string extension) => In(folder)
        .Where(file => file.EndsWith(extension, StringComparison.Ordinal))
        .Select(file => file[..^extension.Length])
        .Order(StringComparer.Ordinal);

    public static string? Read(string folder, string name)
    {
        using Stream? stream = typeof(BuiltInFiles).Assembly.GetManifestResourceStream($"{folder}/{name}");
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
