using MiniKernel.Boot;
using MiniKernel.Processes;
using MiniKernel.Programs.Assembler;
using MiniKernel.Programs.Assembler.Syntax;
using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Loading;

/// <summary>Turns what a person calls a program into an executable. Every failure is an <see cref="InputException"/>.</summary>
public static class ProgramLoader
{
    private const int MostNeighbours = 2000;

    /// <summary>Loads a sample by its name, or an assembly, C or ELF file. A file wins over a sample of the same name.</summary>
    /// <param name="nameOrPath">What the person wrote.</param>
    /// <param name="relativeTo">The folder that a relative path starts from; by default the current one.</param>
    public static Executable Load(string nameOrPath, string? relativeTo = null)
    {
        string path = Path.Combine(relativeTo ?? "", nameOrPath);
        if (!File.Exists(path))
        {
            return LoadSample(nameOrPath) ?? throw new InputException(NotFound(nameOrPath, path));
        }

        return Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".c" => Compile(path),
            var extension when IsSource(extension) => Assemble(path),
            _ => FromElf(path, InputFile.ReadBytes(path), []),
        };
    }

    /// <summary>Assembles a file, whatever its extension, or the sample of that name if there is no such file.</summary>
    public static Executable Assemble(string path) => File.Exists(path)
        ? Assemble(Path.GetFileNameWithoutExtension(path), path, SourceFile.Read(path), SourceFile.FindOnDisk)
        : LoadSample(path) ?? throw new InputException(NotFound(path, path));

    internal static bool IsSource(string extension) => extension is ".asm" or ".nasm" or ".s" or ".c";

    /// <summary>The sample, whatever files are about; null if there is none of this name.</summary>
    internal static Executable? LoadSample(string name) =>
        SampleFile(name + ".asm") is { } source ? Assemble(name, name, source, (file, _) => SampleFile(file)) : null;

    private static SourceFile? SampleFile(string file) => SamplePrograms.Read(file) is { } text ? new SourceFile(file, text) : null;

    private static Executable Assemble(string name, string origin, SourceFile source, IncludeFinder include)
    {
        (byte[] image, IReadOnlyDictionary<string, string> sources) = NasmAssembler.Assemble(source, include);
        return new Executable(name, image) { Origin = origin, Sources = sources };
    }

    private static Executable Compile(string path)
    {
        string text = InputFile.ReadText(path);
        return FromElf(path, Gcc.Compile(path), new() { [path] = text });
    }

    private static Executable FromElf(string path, byte[] image, Dictionary<string, string> sources)
    {
        if (!ElfFile.HasMagic(image))
        {
            throw new InputException(new Problem(path, image switch
            {
                [(byte)'M', (byte)'Z', ..] or [0xCF, 0xFA, 0xED, 0xFE, ..] =>
                    "this is a Windows or macOS program; name its source, or build it on Linux with 'gcc -m32 -static'",
                _ => "this is not a program; name an assembly file (.asm), a C file (.c) or a static 32-bit ELF executable",
            }));
        }

        try
        {
            ElfFile.Parse(image);
        }
        catch (BadImageFormatException error)
        {
            throw new InputException(new Problem(path, error.Message));
        }

        return new Executable(Path.GetFileNameWithoutExtension(path), image) { Origin = path, Sources = sources };
    }

    private static Problem NotFound(string name, string path)
    {
        if (Directory.Exists(path))
        {
            return new Problem(path, "this is a folder; name a program in it");
        }

        string folder = Path.GetDirectoryName(name) ?? "";
        string[] near = [.. Neighbours(path).Select(file => Path.Combine(folder, file)), .. SamplePrograms.Names];
        string stem = Path.ChangeExtension(name, null);
        string advice = near.FirstOrDefault(other => other == stem || other == name + ".asm" || other == name + ".c") is { } same
            ? Spelling.Suggest(same, [same])
            : Spelling.Suggest(name, near);
        advice = advice == "" ? "; 'minikernel list' shows the samples" : advice;
        return new Problem(null, $"there is no file or sample program '{name}'{advice}");
    }

    private static string[] Neighbours(string path)
    {
        try
        {
            var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return [.. folder.EnumerateFiles().Take(MostNeighbours).Select(file => file.Name).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }
}
