namespace MiniKernel.Programs.Assembler.Syntax;

/// <summary>Counts work, so that a few lines which expand without end are refused at the same point on any machine.</summary>
internal sealed class Effort
{
    /// <summary>What handling one token or instruction costs, against reading one character.</summary>
    public const int Step = 8;

    private long _spent;

    public void Spend(long work)
    {
        _spent += work;
        if (_spent > AssemblerLimits.Work)
        {
            throw AssemblyException.Fatal(null, "the program expands to too much text; look for a huge %rep, times or nest of macros");
        }
    }
}
