using System.Globalization;
using MiniKernel.Processes;
using MiniKernel.Programs.Symbols;
using MiniKernel.Programs.Text;

namespace MiniKernel.Tui.Debugging;

/// <summary>Turns what a person types into addresses in a process. What cannot be understood is an <see cref="InputException"/>.</summary>
internal static class Locations
{
    /// <summary>In the order of <c>Registers</c>' indexer.</summary>
    public static IReadOnlyList<string> RegisterNames { get; } = ["eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi"];

    /// <summary>Null for the built-in loop.</summary>
    public static DebugInfo? InfoOf(Process process) => process.Executable is { } program ? DebugInfo.Of(program) : null;

    /// <summary>A line ("12" or "fib.asm:12"), which may have code in several places, or else whatever <see cref="Value"/> takes.</summary>
    public static IReadOnlyList<uint> Code(string text, Process process)
    {
        text = text.Trim();
        int colon = text.LastIndexOf(':');
        string digits = text[(colon + 1)..];
        if (digits.StartsWith('0') || digits.Length > 6 || !int.TryParse(digits, NumberStyles.None, null, out int line))
        {
            return [Value(text.TrimEnd(':'), process)];
        }

        return InfoOf(process)?.AddressesOf(colon > 0 ? text[..colon] : null, line) is { Count: > 0 } addresses
            ? addresses
            : throw new InputException(
                $"{process} has no code at line {text}; name a line with an instruction, a label, or an address as 0x...");
    }

    /// <summary>An address as <see cref="Value"/> takes it, with the size of the variable if it is a name, and else four bytes.</summary>
    public static (uint Address, uint Length) Data(string text, Process process) =>
        (Value(text, process), InfoOf(process)?.SizeOf(text.Trim()) is { } size and > 0 ? size : sizeof(uint));

    /// <summary>A sum or difference of labels, registers and numbers: "table+8", "esp+4", "0x804a000", "80h", "-1".</summary>
    public static uint Value(string text, Process process)
    {
        string[] terms = text.Replace("-", "+-", StringComparison.Ordinal)
            .Split('+', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return terms.Length == 0
            ? throw new InputException("type a label, a register or a number")
            : terms.Aggregate(0u, (sum, term) => term[0] == '-' ? sum - Term(term[1..].Trim(), process) : sum + Term(term, process));
    }

    private static uint Term(string term, Process process)
    {
        string lower = term.ToLowerInvariant();
        int register = RegisterNames.ToList().IndexOf(lower);
        if (register >= 0 || lower == "eip")
        {
            return register >= 0 ? process.Registers[register] : process.Registers.Eip;
        }

        DebugInfo? info = InfoOf(process);
        return info?.AddressOf(term) ?? Number(lower) ?? throw new InputException(
            $"'{term}' is not a register, a 32-bit number or a label of {process}{Spelling.Suggest(term, info?.SymbolNames ?? [])}");
    }

    /// <summary>Eight digits that start with 0 are hexadecimal, since that is how the screen shows an address.</summary>
    private static uint? Number(string text)
    {
        string? hex = text.StartsWith("0x", StringComparison.Ordinal) ? text[2..]
            : text.EndsWith('h') && char.IsAsciiDigit(text[0]) ? text[..^1]
            : text.Length == 8 && (text[0] == '0' || text.Any(char.IsAsciiLetter)) ? text
            : null;
        NumberStyles style = hex is null ? NumberStyles.None : NumberStyles.AllowHexSpecifier;
        return uint.TryParse(hex ?? text, style, null, out uint value) ? value : null;
    }
}
