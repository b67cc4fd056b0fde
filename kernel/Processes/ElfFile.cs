using System.Buffers.Binary;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Processes;

/// <summary>What a kernel needs of an ELF32 executable: its entry point and the segments to map.</summary>
public sealed class ElfFile
{
    internal const int ProgramHeaderSize = 32;

    private const string HowToBuild =
        "build it with `gcc -m32 -static prog.c -o prog`, or `nasm -f elf32 prog.asm && ld -m elf_i386 prog.o -o prog`";

    private const int HeaderSize = 52;
    private const int Relocatable = 1, Fixed = 2, PositionIndependent = 3, Intel386 = 3;
    private const uint Load = 1, Interpreter = 3, GnuStack = 0x6474E551;

    private readonly List<Segment> _segments = [];

    private ElfFile()
    {
    }

    internal uint Entry { get; private set; }

    internal IReadOnlyList<Segment> Segments => _segments;

    /// <summary>Where the program headers lie in memory. The C library finds its thread-local data through them.</summary>
    internal uint ProgramHeaders { get; private set; }

    internal int ProgramHeaderCount { get; private set; }

    /// <summary>On i386 the stack is executable unless the file says otherwise.</summary>
    internal Rights StackRights { get; private set; } = Rights.Read | Rights.Write | Rights.Execute;

    /// <summary>Whether it starts as every ELF file does, which says nothing of whether it can run here.</summary>
    public static bool HasMagic(ReadOnlySpan<byte> bytes) => bytes.StartsWith("\x7F"u8 + "ELF"u8);

    /// <exception cref="BadImageFormatException">It cannot run here; the message says why, and what to do.</exception>
    public static ElfFile Parse(ReadOnlyMemory<byte> image)
    {
        ReadOnlySpan<byte> bytes = image.Span;
        Require(HasMagic(bytes), $"this is not an ELF executable; {HowToBuild}");
        Require(bytes.Length >= HeaderSize, "this ELF file is cut short inside its header; build or copy it again");
        Require(bytes[4] != 2, $"this is a 64-bit program, and the machine is a 32-bit i386; {HowToBuild}");
        Require(bytes[4] == 1 && bytes[5] == 1 && Half(bytes, 18) == Intel386, $"this program is not for the i386; {HowToBuild}");

        int type = Half(bytes, 16);
        Require(type != Relocatable, "this is an object file; link it with `ld -m elf_i386 prog.o -o prog` or `gcc -m32 -static prog.o`");
        Require(type is Fixed or PositionIndependent, $"this ELF file is not an executable; {HowToBuild}");

        uint table = Word(bytes, 28);
        int count = Half(bytes, 44);
        Require(
            Half(bytes, 42) == ProgramHeaderSize && count <= 128 && table + ((long)count * ProgramHeaderSize) <= bytes.Length,
            "this ELF file's program headers are damaged; build or copy it again");

        uint bias = type == PositionIndependent ? Layout.PositionIndependentBase : 0;
        var file = new ElfFile { Entry = Word(bytes, 24) + bias, ProgramHeaderCount = count };
        for (int i = 0; i < count; i++)
        {
            file.Add(image, bytes.Slice((int)table + (i * ProgramHeaderSize), ProgramHeaderSize), table, bias);
        }

        Require(file._segments.Count > 0, $"this ELF file has nothing to load; {HowToBuild}");
        return file;
    }

    private void Add(ReadOnlyMemory<byte> image, ReadOnlySpan<byte> header, uint table, uint bias)
    {
        (uint type, uint offset, uint fileSize, uint size) = (Word(header, 0), Word(header, 4), Word(header, 16), Word(header, 20));
        long address = (long)Word(header, 8) + bias;
        uint flags = Word(header, 24);
        Rights rights = (flags == 0 ? Rights.None : Rights.Read)
            | ((flags & 2) != 0 ? Rights.Write : Rights.None)
            | ((flags & 1) != 0 ? Rights.Execute : Rights.None);

        Require(type != Interpreter, $"this program is linked dynamically, and there are no shared libraries here; {HowToBuild}");
        if (type == GnuStack)
        {
            StackRights = rights | Rights.Read | Rights.Write;
        }
        else if (type == Load && size > 0)
        {
            Require(
                fileSize <= size && (fileSize == 0 || (long)offset + fileSize <= image.Length),
                "this ELF file is cut short inside a segment; build or copy it again");
            Require(
                address >= AddressSpace.PageSize && address + size <= Layout.MappingsEnd,
                $"a segment of {size} bytes at 0x{address:X8} lies outside user memory, 0x1000 to 0x{Layout.MappingsEnd:X8}");
            _segments.Add(new Segment((uint)address, size, rights, fileSize == 0 ? default : image.Slice((int)offset, (int)fileSize)));
            if (table >= offset && table - offset < fileSize)
            {
                ProgramHeaders = (uint)address + table - offset;
            }
        }
    }

    private static int Half(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    private static uint Word(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new BadImageFormatException(otherwise);
        }
    }

    /// <summary>Memory past the end of the contents reads as zero: that is .bss.</summary>
    internal sealed record Segment(uint Address, uint Size, Rights Rights, ReadOnlyMemory<byte> Contents);
}
