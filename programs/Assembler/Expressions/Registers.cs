using Iced.Intel;
using MiniKernel.Programs.Assembler.Syntax;

namespace MiniKernel.Programs.Assembler.Expressions;

/// <summary>The registers by name.</summary>
internal static class Registers
{
    private static readonly Dictionary<string, Term> ByName = new(StringComparer.OrdinalIgnoreCase);

    static Registers()
    {
        Add(Register.AL, "al cl dl bl ah ch dh bh");
        Add(Register.AX, "ax cx dx bx sp bp si di");
        Add(Register.EAX, "eax ecx edx ebx esp ebp esi edi");
        Add(Register.ES, "es cs ss ds fs gs");
        Add(Register.ST0, "st0 st1 st2 st3 st4 st5 st6 st7");
        Add(Register.CR0, "cr0 cr1 cr2 cr3 cr4");
        Add(Register.DR0, "dr0 dr1 dr2 dr3 dr4 dr5 dr6 dr7");
    }

    public static IEnumerable<string> Names => ByName.Keys;

    /// <summary>The register that a token names, or None.</summary>
    public static Register Named(Token token) => ByName.GetValueOrDefault(token.Text)?.Register ?? Register.None;

    private static void Add(Register first, string names)
    {
        foreach (string name in names.Split(' '))
        {
            ByName[name] = new Term(first++, null, 1);
        }
    }
}
