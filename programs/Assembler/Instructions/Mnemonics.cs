using Iced.Intel;

namespace MiniKernel.Programs.Assembler.Instructions;

/// <summary>Finds the encodings of an instruction by its name. The table is Iced's; only NASM's other spellings are ours.</summary>
internal static class Mnemonics
{
    private static readonly Dictionary<string, List<OpCodeInfo>> Forms = Index();

    /// <summary>The names worth suggesting.</summary>
    public static IEnumerable<string> Names => Forms.Where(pair => pair.Value.Count > 0).Select(pair => pair.Key.ToLowerInvariant());

    /// <summary>Null if there is no such instruction; empty if it needs vector registers or 64-bit mode.</summary>
    public static List<OpCodeInfo>? FormsOf(string name) => Forms.GetValueOrDefault(name);

    private static Dictionary<string, List<OpCodeInfo>> Index()
    {
        string[] names = Enum.GetNames<Mnemonic>();
        var forms = new Dictionary<string, List<OpCodeInfo>>(names.Length, StringComparer.OrdinalIgnoreCase);
        for (int mnemonic = (int)Mnemonic.INVALID + 1; mnemonic < names.Length; mnemonic++)
        {
            forms[names[mnemonic]] = [];
        }

        // What Iced lists after this is for later processors.
        for (Code code = Code.Add_rm8_r8; code <= Code.Ud0_r64_rm64; code++)
        {
            if (IsUsable(code.ToOpCode()))
            {
                forms[names[(int)code.Mnemonic()]].Add(code.ToOpCode());
            }
        }

        AddOtherSpellings(forms);
        return forms;
    }

    private static bool IsUsable(OpCodeInfo form)
    {
        // Far and 16-bit branches and 16-bit address sizes have no use in a flat 32-bit program; jcxz has no other form.
        bool unwanted = form.Code is Code.Call_m1616 or Code.Call_m1632 or Code.Jmp_m1616 or Code.Jmp_m1632
            or Code.Movzx_r16_rm16 or Code.Movsx_r16_rm16;
        bool standard = form is { Mode32: true, Encoding: EncodingKind.Legacy, DecoderOption: DecoderOptions.None };
        if (unwanted || !standard || (form.AddressSize == 16 && form.Code != Code.Jcxz_rel8_32))
        {
            return false;
        }

        for (int operand = 0; operand < form.OpCount; operand++)
        {
            if (Slot.Of(form.GetOpKind(operand)) is null)
            {
                return false;
            }
        }

        return true;
    }

    private static void AddOtherSpellings(Dictionary<string, List<OpCodeInfo>> forms)
    {
        const string Conditions = "z=e nz=ne c=b nae=b nc=ae nb=ae na=be nbe=a pe=p po=np nge=l nl=ge ng=le nle=g";
        foreach (string[] pair in Pairs(Conditions))
        {
            foreach (string family in (string[])["j", "set", "cmov"])
            {
                forms[family + pair[0]] = forms[family + pair[1]];
            }
        }

        // Without a suffix, Iced's pusha and the like are the 16-bit ones, and NASM's the 32-bit ones.
        const string Others = "pushaw=pusha popaw=popa pushfw=pushf popfw=popf iretw=iret pusha=pushad popa=popad pushf=pushfd popf=popfd "
            + "iret=iretd sal=shl loopz=loope loopnz=loopne retn=ret xlat=xlatb fwait=wait icebp=int1 ud2a=ud2";
        foreach (string[] pair in Pairs(Others))
        {
            forms[pair[0]] = forms[pair[1]];
        }
    }

    private static IEnumerable<string[]> Pairs(string list) => list.Split(' ').Select(pair => pair.Split('='));
}
