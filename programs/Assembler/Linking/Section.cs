namespace MiniKernel.Programs.Assembler.Linking;

/// <summary>The code from <paramref name="Offset"/> on came from this line.</summary>
internal sealed record LineMark(long Offset, string File, int Line);

/// <summary>A name for the symbol table. One with no section is a plain number.</summary>
internal sealed record Label(string Name, Section? Section, long Offset, bool IsGlobal);

/// <summary>A section's bytes and rights. One that NASM does not know by name is read-only data.</summary>
internal sealed class Section(string name)
{
    public string Name { get; } = name;

    public bool IsExecutable { get; set; } = name == ".text";

    public bool IsWritable { get; set; } = name is ".data" or ".bss";

    /// <summary>It takes room in memory but none in the file, and starts as zeros.</summary>
    public bool IsReserved { get; set; } = name == ".bss";

    public bool IsLoaded { get; set; } = name != ".comment";

    /// <summary>It only gives offsets their names, as <c>struc</c> does.</summary>
    public bool IsAbsolute { get; init; }

    public long Alignment { get; set; } = name switch { ".text" => 16, ".data" or ".bss" or ".rodata" => 4, _ => 1 };

    /// <summary>Where the previous pass's layout put it.</summary>
    public long Address { get; set; }

    public long Size { get; set; }

    public MemoryStream Bytes { get; } = new();

    public List<LineMark> Lines { get; } = [];

    public long End => Address + Size;

    public void Clear()
    {
        Size = 0;
        Bytes.SetLength(0);
        Lines.Clear();
    }
}
