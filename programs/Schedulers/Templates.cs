using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Schedulers;

/// <summary>The working files that <c>minikernel new</c> writes.</summary>
public static class Templates
{
    /// <summary>The text for "workload", "program" or "scheduler"; null for any other kind.</summary>
    public static string? Text(string kind) => BuiltInFiles.In("templates")
        .Where(file => Path.GetFileNameWithoutExtension(file) == kind)
        .Select(file => BuiltInFiles.Read("templates", file))
        .FirstOrDefault();
}
