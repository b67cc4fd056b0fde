using MiniKernel.Programs.Assembler.Instructions;
using MiniKernel.Programs.Assembler.Linking;
using MiniKernel.Programs.Assembler.Syntax;
using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Assembler;

/// <summary>Works out where a program starts, and refuses one that is valid but plainly meant for another system.</summary>
internal sealed class Conventions
{
    private bool _callsLinux;
    private Line? _dosCall;
    private Line? _longModeCall;

    public void Notice(Token mnemonic, Operand[] operands, Line line)
    {
        long? vector = mnemonic.Is("int") && operands is [{ Immediate: { } number }] ? number.Number : null;
        _callsLinux |= vector == 0x80;
        _dosCall ??= vector is 0x10 or 0x21 ? line : null;
        _longModeCall ??= mnemonic.Is("syscall") ? line : null;
    }

    public void RejectOtherSystems(SymbolTable symbols)
    {
        if (!_callsLinux && _longModeCall is not null)
        {
            throw new InputException(_longModeCall.Problem(null, Advice.SixtyFourBit));
        }

        if (!_callsLinux && _dosCall is not null && symbols.Find("_start") is null)
        {
            throw new InputException(_dosCall.Problem(null, Advice.Dos));
        }
    }

    /// <summary>As with ld, a global <c>_start</c>, or else the first byte of the code.</summary>
    public long EntryPoint(SymbolTable symbols, List<List<Section>> segments, string file)
    {
        if (Global(symbols, "_start") is { } start)
        {
            return start.Value.Linked;
        }

        // A main that makes its own system calls needs nothing from the C library.
        if (Global(symbols, "main") is { } main)
        {
            return _callsLinux ? main.Value.Linked : throw new InputException(main.Line.Problem(
                null, $"main is called by the C library; rename it _start and end with the exit call, or {Advice.LinkWithGcc(file)}"));
        }

        return segments.SelectMany(segment => segment).FirstOrDefault(section => section.Lines.Count > 0)?.Address
            ?? throw new InputException(new Problem(file, "there are no instructions here; start from 'minikernel new program FILE'"));
    }

    private static Symbol? Global(SymbolTable symbols, string name) => symbols.Globals.Contains(name) ? symbols.Find(name) : null;
}
