using LibObjectFile.Dwarf;

namespace MiniKernel.Programs.Assembler.Linking;

/// <summary>Writes the DWARF sections that tell a debugger which line each instruction came from.</summary>
internal static class DwarfLines
{
    public static (string Name, Stream Content)[] Write(List<Section> sections, string sourceName)
    {
        List<Section> code = sections.FindAll(section => section.Lines.Count > 0);
        if (code.Count == 0)
        {
            return [];
        }

        var dwarf = new DwarfFile();
        DwarfLineProgramTable table = LineTable(code);
        dwarf.LineSection.LineTables.Add(table);

        // gdb reaches a line table only through a compilation unit.
        var unit = new DwarfDIECompileUnit
        {
            Name = sourceName,
            LowPC = (ulong)code[0].Address,
            HighPC = (int)(code[^1].End - code[0].Address),
            StmtList = table,
        };
        dwarf.InfoSection.Units.Add(new DwarfCompilationUnit { AddressSize = DwarfAddressSize.Bit32, Root = unit });
        dwarf.AddressRangeTable.AddressSize = DwarfAddressSize.Bit32;
        dwarf.AddressRangeTable.Unit = dwarf.InfoSection.Units[0];

        var output = new DwarfWriterContext
        {
            IsLittleEndian = true,
            EnableRelocation = false,
            AddressSize = DwarfAddressSize.Bit32,
            DebugInfoStream = new MemoryStream(),
            DebugAbbrevStream = new MemoryStream(),
            DebugLineStream = new MemoryStream(),
            DebugStringStream = new MemoryStream(),
        };
        dwarf.Write(output);
        return
        [
            (".debug_info", output.DebugInfoStream), (".debug_abbrev", output.DebugAbbrevStream),
            (".debug_line", output.DebugLineStream), (".debug_str", output.DebugStringStream),
        ];
    }

    private static DwarfLineProgramTable LineTable(List<Section> code)
    {
        var table = new DwarfLineProgramTable { AddressSize = DwarfAddressSize.Bit32 };
        var files = new Dictionary<string, DwarfFileName>();
        foreach (Section section in code)
        {
            var sequence = new DwarfLineSequence();
            foreach (LineMark mark in section.Lines.Append(section.Lines[^1] with { Offset = section.Size }))
            {
                if (!files.TryGetValue(mark.File, out DwarfFileName? file))
                {
                    table.FileNames.Add(file = files[mark.File] = new DwarfFileName(mark.File));
                }

                sequence.Add(new DwarfLine { Address = (ulong)(section.Address + mark.Offset), File = file, Line = (uint)mark.Line });
            }

            table.LineSequences.Add(sequence);
        }

        return table;
    }
}
