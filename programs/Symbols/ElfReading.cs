using System.Buffers.Binary;
using LibObjectFile.Elf;

namespace MiniKernel.Programs.Symbols;

internal static class ElfReading
{
    private const int SectionHeaderSize = 40;
    private const uint NoBits = 8;

    /// <summary>Throws, with an exception of any type, if the file is damaged.</summary>
    public static ElfFile Read(ReadOnlyMemory<byte> image)
    {
        // LibObjectFile allocates whatever a header claims, so a claim that the file cannot back is refused first.
        ReadOnlySpan<byte> bytes = image.Span;
        int sections = BinaryPrimitives.ReadUInt16LittleEndian(bytes[48..]);
        ReadOnlySpan<byte> headers = bytes.Slice((int)Word(bytes, 32), SectionHeaderSize * sections);

        // 32-bit and little-endian; fewer than 256 segments; section headers of the usual size.
        bool sound = bytes is [_, _, _, _, 1, 1, ..] && bytes[44..48] is [_, 0, SectionHeaderSize, 0] && !headers.IsEmpty;
        long total = 0;
        for (; !headers.IsEmpty; headers = headers[SectionHeaderSize..])
        {
            total += Word(headers, 4) == NoBits ? 0 : Word(headers, 20);
            sound &= total <= bytes.Length && Word(headers, 16) <= bytes.Length;
        }

        return sound
            ? ElfFile.Read(new MemoryStream(image.ToArray()), new ElfReaderOptions { UseSubStream = true })
            : throw new BadImageFormatException();
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);
}
