using MiniKernel.Processes;
using MiniKernel.Tui.Debugging;
using MiniKernel.Vm.Cpu;

namespace MiniKernel.Tui.Screens.Panes;

/// <summary>Disassembles in both directions from an address that is known to start an instruction.</summary>
internal static class Listing
{
    private const uint FarthestLabel = 256, Guess = 32;
    private const int Padding = 16;

    public static IEnumerable<DisassembledInstruction> From(Process process, uint address)
    {
        while (true)
        {
            DisassembledInstruction instruction = Disassembler.At(process.Code, address, place => Places.Symbol(process, place));
            yield return instruction;
            address += (uint)instruction.Length;
            if (address < instruction.Address || !HasCode(process, address))
            {
                yield break;
            }
        }
    }

    /// <summary>The address this many instructions on, or back if negative, or as far as there is code.</summary>
    public static uint Move(Process process, uint address, int instructions)
    {
        while (instructions < 0 && Before(process, address) is { Count: > 0 } earlier)
        {
            address = earlier[Math.Max(0, earlier.Count + instructions)];
            instructions = Math.Min(0, instructions + earlier.Count);
        }

        return From(process, address).Take(Math.Max(0, instructions) + 1).Last().Address;
    }

    /// <summary>After a program's last instruction its page is filled with zeros, which would read as additions.</summary>
    private static bool HasCode(Process process, uint address)
    {
        Span<byte> next = stackalloc byte[Padding];
        return process.Code.Peek(address, next) ? next.ContainsAnyExcept((byte)0) : process.Code.RegionAt(address) is not null;
    }

    /// <summary>
    /// x86 code cannot be read backwards. A label is a sure place to start from; failing that, the farthest start
    /// that leads exactly to the address is almost always right, since decoding falls into step within a few instructions.
    /// </summary>
    private static List<uint>? Before(Process process, uint address)
    {
        uint reach = address - (process.Code.RegionAt(address)?.Start ?? address);
        uint? label = Locations.InfoOf(process)?.SymbolAt(address - 1)?.Offset + 1;
        bool startsTheCode = label is null && Locations.InfoOf(process)?.SymbolAt(address) is not null;
        for (uint back = Math.Min(reach, label <= FarthestLabel ? label.Value : Guess); back > 0 && !startsTheCode; back--)
        {
            List<DisassembledInstruction> run = [.. From(process, address - back).TakeWhile(instruction => instruction.Address < address)];
            if (run[^1].Address + run[^1].Length == address)
            {
                return run.ConvertAll(instruction => instruction.Address);
            }
        }

        return null;
    }
}
