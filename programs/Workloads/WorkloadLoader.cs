using System.Text.RegularExpressions;
using MiniKernel.Boot;
using MiniKernel.Processes;
using MiniKernel.Programs.Loading;
using MiniKernel.Programs.Text;
using MiniKernel.Programs.Workloads.TaskSets;
using MiniKernel.Programs.Workloads.Toml;

namespace MiniKernel.Programs.Workloads;

/// <summary>A workload, and what its owner should be told about how it was read: what is not modelled, what was scaled.</summary>
public sealed record LoadedWorkload(Workload Workload, IReadOnlyList<string> Notes);

/// <summary>Turns a command's INPUT into a workload that is fit to boot. Every failure is an <see cref="InputException"/>.</summary>
public static partial class WorkloadLoader
{
    private const int LargestWorkload = 2 << 20;

    private enum Format
    {
        Program,
        Toml,
        Table,
        SimSo,
    }

    /// <summary>Loads a sample or a workload file, or makes a process of each program. A file wins over a sample of its name.</summary>
    public static LoadedWorkload Load(IReadOnlyList<string> inputs)
    {
        if (inputs.Count is 0 or > Limits.Processes)
        {
            throw new InputException($"name a sample, a workload file, or from 1 to {Limits.Processes} programs");
        }

        if (inputs is [var only] && !File.Exists(only) && SampleWorkloads.Names.Contains(only))
        {
            return LoadSample(only);
        }

        var programs = new Dictionary<string, Executable>();
        foreach (string input in inputs.Distinct())
        {
            (Format format, string text) = Identify(input);
            if (format == Format.Program)
            {
                programs[input] = ProgramLoader.Load(input);
                continue;
            }

            return inputs.Count == 1
                ? Read(input, format, text)
                : throw new InputException($"'{input}' is a workload, so it must be the only input; add programs to it in its file");
        }

        return OneProcessEach([.. inputs.Select(input => programs[input])]);
    }

    /// <summary>Loads a sample workload or program, whatever files are about.</summary>
    public static LoadedWorkload LoadSample(string name) => SampleWorkloads.TextOf(name) is { } text
        ? new LoadedWorkload(TomlWorkload.Read(name, text, program => ProgramLoader.LoadSample(program)!), [])
        : OneProcessEach([ProgramLoader.LoadSample(name) ?? throw NotFound(name)]);

    private static LoadedWorkload OneProcessEach(Executable[] programs)
    {
        ProcessSpec[] processes = [.. programs.Select(program => new ProcessSpec { Name = program.Name, Program = program })];
        string name = string.Join(' ', programs.Distinct().Select(program => program.Name));
        return new LoadedWorkload(new Workload { Name = ProblemList.Shorten(name), Processes = processes }, []);
    }

    private static LoadedWorkload Read(string input, Format format, string text)
    {
        if (format == Format.Toml)
        {
            string? folder = Path.GetDirectoryName(input);
            return new LoadedWorkload(TomlWorkload.Read(input, text, program => ProgramLoader.Load(program, folder)), []);
        }

        var problems = new ProblemList(input, text);
        TaskSet set = format == Format.Table ? TaskTable.Read(text, problems) : SimSoFile.Read(text, problems);
        Workload workload = set.ToWorkload(Path.GetFileNameWithoutExtension(input), problems);
        return new LoadedWorkload(workload, [.. set.Notes.Select(note => PlainText.Line($"{input}: {note}"))]);
    }

    private static (Format Format, string Text) Identify(string input)
    {
        if (!File.Exists(input) && SampleWorkloads.TextOf(input) is { } sample)
        {
            return (Format.Toml, sample);
        }

        string extension = Path.GetExtension(input).ToLowerInvariant();
        if (ProgramLoader.IsSource(extension) || (!File.Exists(input) && SamplePrograms.Names.Contains(input)))
        {
            return (Format.Program, "");
        }

        byte[] bytes = Path.Exists(input) ? InputFile.ReadBytes(input) : throw NotFound(input);
        if (ElfFile.HasMagic(bytes) || bytes is [(byte)'M', (byte)'Z', _, 0, ..] or [0xCF, 0xFA, 0xED, 0xFE, ..])
        {
            return (Format.Program, "");
        }

        string text = Decode(input, bytes);
        return (extension switch
        {
            ".toml" => Format.Toml,
            ".csv" or ".tsv" => Format.Table,
            _ when extension == ".xml" || text.AsSpan().TrimStart().StartsWith('<') => Format.SimSo,
            _ when ProcessHeading().IsMatch(text) => Format.Toml,
            _ when Code().IsMatch(text) => throw new InputException(
                new Problem(input, "this looks like a program's source; give it the extension .asm or .c")),
            _ => Format.Table,
        }, text);
    }

    private static string Decode(string path, byte[] bytes)
    {
        string? fault = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "this is a spreadsheet or an archive; save the table as CSV",
            { Length: > LargestWorkload } => $"the file is larger than the limit of {LargestWorkload >> 20} MiB for a workload",
            _ => null,
        };
        string text = fault is null ? InputFile.Decode(bytes) : "";
        fault ??= text.Contains('\0')
            ? "this is neither text nor an ELF executable; name a workload (TOML, CSV, SimSo XML) or a program"
            : null;
        return fault is null ? text : throw new InputException(new Problem(path, fault));
    }

    private static InputException NotFound(string input)
    {
        string[] files = [.. ((string[])[".toml", ".csv", ".xml", ".asm", ".c"]).Select(extension => input + extension).Where(File.Exists)];
        string[] samples = [.. SampleWorkloads.Names, .. SamplePrograms.Names];
        string? meant = files.FirstOrDefault() ?? Spelling.Nearest(Path.GetFileNameWithoutExtension(input), samples);
        string advice = meant is null ? "; 'minikernel list' shows the samples" : $"; did you mean '{meant}'?";
        return new InputException(new Problem(input, $"no such file or sample{advice}"));
    }

    [GeneratedRegex(@"^[ \t]*(\[\[?[ \t]*process|process[ \t]*=)", RegexOptions.Multiline)]
    private static partial Regex ProcessHeading();

    [GeneratedRegex(
        @"^[ \t]*(#include\b|(section|segment)[ \t]+\.text|global[ \t]+_start)",
        RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Code();
}
