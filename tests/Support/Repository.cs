namespace MiniKernel.Tests.Support;

/// <summary>Finds the files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>The path of a file with a known answer, under tests/cases/.</summary>
    public static string Case(string relative) => PathOf($"tests/cases/{relative}");

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "MiniKernel.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
