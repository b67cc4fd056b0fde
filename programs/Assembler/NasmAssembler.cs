using MiniKernel.Processes;
using MiniKernel.Programs.Assembler.Linking;
using MiniKernel.Programs.Assembler.Syntax;
using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Assembler;

/// <summary>An ELF32 executable, and the text of the files that its line table names.</summary>
internal sealed record AssembledProgram(byte[] Image, IReadOnlyDictionary<string, string> Sources);

/// <summary>
/// Does the work of <c>nasm -f elf32</c> and <c>ld -m elf_i386</c>. A jump's length depends on the labels, and the labels on
/// the jumps' lengths, so the source is read again and again until nothing moves.
/// </summary>
internal static class NasmAssembler
{
    public static AssembledProgram Assemble(SourceFile main, IncludeFinder include)
    {
        if (ElfFile.HasMagic(main.Bytes) || main.Text.Contains('\0'))
        {
            throw new InputException(new Problem(main.Name, "this is a binary file, not assembly source"));
        }

        var sources = new SourceSet(main, include);
        var effort = new Effort();
        var output = new Output(effort);
        Pass? pass = null;
        for (int count = 0; count < AssemblerLimits.Passes; count++)
        {
            pass = new Pass(sources, output, effort, pass);
            pass.Run();
            List<long> assumed = output.Sections.ConvertAll(section => section.Address);
            List<List<Section>> segments = Layout.Arrange(output.Sections);
            if (pass.Symbols.IsSettled && assumed.SequenceEqual(output.Sections.Select(section => section.Address)))
            {
                return Link(pass, segments, main);
            }
        }

        string message = $"sizes have not settled after {AssemblerLimits.Passes} passes; look for a count that depends on a label after it";
        Problem unsettled = pass!.Symbols.Unsettled?.Line.Problem(null, message) ?? new Problem(main.Name, message);
        throw pass.Errors.IsEmpty ? new InputException(unsettled) : pass.Errors.ToException();
    }

    private static AssembledProgram Link(Pass pass, List<List<Section>> segments, SourceFile main)
    {
        pass.Conventions.RejectOtherSystems(pass.Symbols);
        if (!pass.Errors.IsEmpty)
        {
            throw pass.Errors.ToException();
        }

        if (pass.Symbols.Unresolved is { } circular)
        {
            throw new InputException(circular.Line.Problem(null, $"'{circular.Name}' is defined in terms of itself"));
        }

        long entry = pass.Conventions.EntryPoint(pass.Symbols, segments, main.Name);
        return new AssembledProgram(
            ElfImage.Write(segments, pass.Symbols.Labels, entry, main.Name),
            pass.Files.DistinctBy(file => file.Name).ToDictionary(file => file.Name, file => file.Text));
    }
}
