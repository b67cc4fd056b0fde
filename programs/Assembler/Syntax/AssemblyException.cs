namespace MiniKernel.Programs.Assembler.Syntax;

/// <summary>Abandons the line being assembled or, if fatal, the whole program.</summary>
internal sealed class AssemblyException(Token? at, string message) : Exception(message)
{
    public Token? At { get; } = at;

    public bool IsFatal { get; private init; }

    public static AssemblyException Fatal(Token? at, string message) => new(at, message) { IsFatal = true };
}
