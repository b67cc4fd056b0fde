using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Preprocessing;

/// <summary>One use of a macro, while its body is being read.</summary>
internal sealed class MacroCall(Macro macro, List<string> arguments, int serial, Line line, MacroCall? outer)
{
    private int _rotation;

    public Line Line { get; } = line;

    /// <summary>What turns <c>%%again</c> into a label that no other call has.</summary>
    public string LabelPrefix { get; } = $"..@{serial}.";

    /// <summary>A macro is not expanded inside itself, which lets one wrap the instruction that it is named after.</summary>
    public bool IsInside(Macro other) => ReferenceEquals(macro, other) || outer?.IsInside(other) == true;

    /// <summary>The text of %1, %2 ...; %0 is how many there are.</summary>
    public string Argument(int number) =>
        number == 0 ? $"{arguments.Count}" : number <= arguments.Count ? arguments[(number - 1 + _rotation) % arguments.Count] : "";

    public void Rotate(long places)
    {
        int count = Math.Max(arguments.Count, 1);
        _rotation = (int)((_rotation + (places % count) + count) % count);
    }
}
