namespace MiniKernel.Programs.Assembler.Linking;

/// <summary>
/// Puts sections where <c>ld -m elf_i386</c> does: code, read-only data and writable data, each on pages of its own, with .bss
/// straight after .data. Programs that overrun a buffer, or read a byte as a dword, then meet the same neighbours.
/// </summary>
internal static class Layout
{
    public const int PageSize = 0x1000;

    /// <summary>The ELF headers are mapped here, and the code on the next page.</summary>
    public const int Base = 0x0804_8000;

    /// <summary>Gives each section its address, and returns those that share each segment.</summary>
    public static List<List<Section>> Arrange(IEnumerable<Section> sections)
    {
        List<Section> loaded = [.. sections.Where(section => section.IsLoaded).OrderBy(Rank)];
        List<Section> code = loaded.FindAll(section => section is { IsExecutable: true, IsWritable: false, IsReserved: false });
        List<Section> data = loaded.FindAll(section => section.IsWritable || section.IsReserved);
        List<Section> constants = [.. loaded.Except(code).Except(data)];

        long end = Place(constants, AlignUp(Place(code, Base + PageSize), PageSize));

        // Data goes on in the file where the constants stop, so it starts at that offset in its page, unless that wastes a page.
        long page = AlignUp(end, PageSize);
        long start = page + (end % PageSize);
        end = AlignUp(Place(data, start), 4);
        if (AlignUp(end - start, PageSize) < AlignUp(end, PageSize) - page)
        {
            Place(data, page);
        }

        List<List<Section>> segments = [code, constants, data];
        return segments.ConvertAll(segment => segment.FindAll(section => section.Size > 0)).FindAll(segment => segment.Count > 0);
    }

    public static long AlignUp(long address, long alignment) => (address + alignment - 1) & -alignment;

    private static int Rank(Section section) =>
        (section.IsReserved ? 2 : 0) + (section.Name is ".text" or ".rodata" or ".data" or ".bss" ? 0 : 1);

    private static long Place(List<Section> sections, long address)
    {
        foreach (Section section in sections)
        {
            section.Address = AlignUp(address, section.Alignment);
            address = section.Size > 0 ? section.End : address;
        }

        return address;
    }
}
