using System.Buffers.Binary;
using MiniKernel.Processes;
using MiniKernel.Programs.Symbols;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>What a process's memory holds, and what its program calls an address.</summary>
internal static class Places
{
    public static DebugInfo? InfoOf(Process process) => process.Executable is { } program ? DebugInfo.Of(program) : null;

    /// <summary>"count+5", or null.</summary>
    public static string? Symbol(Process process, uint address) =>
        InfoOf(process)?.SymbolAt(address) is var (name, offset) ? offset == 0 ? name : $"{name}+{offset}" : null;

    /// <summary>"race.asm:12", or null.</summary>
    public static string? Source(Process process, uint address) =>
        InfoOf(process)?.LineAt(address) is { } line ? $"{Path.GetFileName(line.File)}:{line.Line}" : null;

    /// <summary>A word as a person would read it: the name of what it points to, nothing for another pointer, or in decimal.</summary>
    public static string Meaning(Process process, uint word) =>
        Symbol(process, word) ?? (process.Code.RegionAt(word) is null ? $"{(int)word}" : "");

    /// <summary>The little-endian number of up to four bytes at an address; null if it is not mapped or the process has ended.</summary>
    public static uint? Read(Process process, uint address, int size = sizeof(uint))
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        return process.Memory?.Peek(address, bytes[..size]) == true ? BinaryPrimitives.ReadUInt32LittleEndian(bytes) : null;
    }
}
