using System.Text;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Programs.Assembler;

/// <summary>Random instructions and programs, whose bytes must be nasm's.</summary>
public class EncodingTests
{
    private const string Ending = "section .data\ndb 1\nvariable: dd 0\nlater equ 3\n";

    private static readonly string[] Conditions =
        "o no b c nae ae nb nc e z ne nz be na a nbe s ns p pe np po l nge ge nl le ng g nle".Split(' ');

    private static readonly string[] Mnemonics =
    [
        .. """
        aaa aad aam aas adc add and bound bsf bsr bswap bt btc btr bts call cbw cdq clc cld cli cmc cmp cmpsb cmpsd cmpsw cmpxchg
        cmpxchg8b cpuid cwd cwde daa das dec div enter hlt idiv imul in inc insb insd insw int int3 into iret iretd jmp lahf lds lea
        leave les lodsb lodsd lodsw mov movsb movsd movsw movsx movzx mul neg nop not or out outsb outsd outsw pause pop popa popad
        popaw popf popfd popfw push pusha pushad pushaw pushf pushfd pushfw rcl rcr rdtsc ret retn retf rol ror sahf sal salc sar sbb
        scasb scasd scasw shl shld shr shrd stc std sti stosb stosd stosw sub test ud2 xadd xchg xlat xlatb xor
        f2xm1 fabs fadd faddp fbld fbstp fchs fclex fcmovb fcmovbe fcmove fcmovnb fcmovnbe fcmovne fcmovnu fcmovu fcom fcomi fcomip
        fcomp fcompp fcos fdecstp fdiv fdivp fdivr fdivrp ffree fiadd ficom ficomp fidiv fidivr fild fimul fincstp finit fist fistp
        fisub fisubr fld fld1 fldcw fldenv fldl2e fldl2t fldlg2 fldln2 fldpi fldz fmul fmulp fnclex fninit fnop fnsave fnstcw fnstenv
        fnstsw fpatan fprem fprem1 fptan frndint frstor fsave fscale fsin fsincos fsqrt fst fstcw fstenv fstp fstsw fsub fsubp fsubr
        fsubrp ftst fucom fucomi fucomip fucomp fucompp fwait fxam fxch fxtract fyl2x fyl2xp1
        """.Split([' ', '\n']),
        .. Conditions.SelectMany(condition => new[] { "set" + condition, "cmov" + condition }),
    ];

    private static readonly string[] Common = "mov mov mov add cmp test push imul shl xchg movzx lea shld fadd out".Split(' ');
    private static readonly string[] Wide = "eax eax ebx ecx edx esi edi ebp esp".Split(' ');
    private static readonly string[] Narrow = "al al cl ah bh ax ax dx si ds gs st0 st0 st1 st5".Split(' ');
    private static readonly string[] Numbers = "0 1 1 5 -1 127 128 -128 -129 255 80h 0xFFFF 0xFFFFFF80 100000 'a' later".Split(' ');
    private static readonly string[] Sizes = ["", "", "", "byte ", "word ", "dword ", "dword ", "qword ", "tword "];

    [FactNeeding("nasm", "ld")]
    public void Each_instruction_that_nasm_takes_gets_the_same_bytes()
    {
        var random = new Random(1);
        IEnumerable<string> candidates = Mnemonics.Concat(Enumerable.Range(0, Fuzz.Count(30_000)).Select(_ => Instruction(random)));

        // With st0 on both sides, x87 arithmetic has two encodings of one meaning.
        candidates = candidates.Distinct().Where(line => !line.EndsWith("st0, st0", StringComparison.Ordinal));
        List<string> lines = Assembling.AcceptedByNasm(candidates, Ending);
        Assert.True(lines.Count > 1500, $"only {lines.Count} lines are valid");

        foreach (string[] batch in lines.Chunk(5000))
        {
            AssertSameBytes(batch);
        }
    }

    [FactNeeding("nasm", "ld")]
    public void Jumps_among_padding_settle_on_the_lengths_that_nasm_finds()
    {
        var random = new Random(2);
        for (int round = 0; round < Fuzz.Count(10); round++)
        {
            var source = new StringBuilder();
            for (int label = 0; label < 200; label++)
            {
                string jump = random.Next(4) switch { 0 => "jmp", 1 => "call", _ => "j" + Pick(random, Conditions) };
                source.Append($"l{label}: {jump} l{Math.Clamp(label + random.Next(-12, 13), 0, 199)}\n");
                source.Append(random.Next(12) == 0 ? "align 8\n" : $"times {random.Next(20)} nop\n");
            }

            Assembling.AssertTextSameAsNasm(source.ToString());
        }
    }

    [Fact]
    public void In_a_long_program_every_jump_lands_on_its_label()
    {
        // Each label is followed by a load of its own number, which tells where a jump has landed.
        var random = new Random(6);
        int[] targets = [.. Enumerable.Range(0, 4000).Select(label => Math.Clamp(label + random.Next(-25, 26), 0, 3999))];
        string source = string.Concat(targets.Select((target, label) => $"l{label}: mov eax, {label}\njz l{target}\n"));
        byte[] code = Convert.FromHexString(Assembling.Code(Assembling.Ours(source)));
        int position = 0;
        foreach (int target in targets)
        {
            bool isShort = code[position + 5] == 0x74;
            position += isShort ? 7 : 11;
            int distance = isShort ? (sbyte)code[position - 1] : BitConverter.ToInt32(code, position - 4);
            Assert.Equal(target, BitConverter.ToInt32(code, position + distance + 1));
        }
    }

    [FactNeeding("nasm", "ld")]
    public void Fractions_round_as_nasm_rounds_them()
    {
        var random = new Random(3);
        var source = new StringBuilder("nop\n");
        for (int i = 0; i < Fuzz.Count(400); i++)
        {
            (string directive, int range) = Pick(random, [("dw", 4), ("dd", 36), ("dq", 300), ("dt", 4900)]);
            source.Append($"{directive} {Pick(random, ["", "-"])}{random.Next(6)}.{random.NextInt64()}e{random.Next(-range, range)}\n");
        }

        Assembling.AssertTextSameAsNasm(source.ToString());
    }

    [FactNeeding("nasm", "ld")]
    public void Expressions_have_the_values_that_nasm_gives_them()
    {
        var random = new Random(4);
        string[] operators = "+ - * / // % %% << >> >>> & | ^ && || ^^ == != < <= > >=".Split(' ');
        string Expression(int depth) => random.Next(depth == 0 ? 1 : 6) switch
        {
            0 => Pick(random, Numbers),
            1 => $"{Pick(random, ["-", "~", "!", "+"])}({Expression(depth - 1)})",
            _ => $"{Expression(depth - 1)} {Pick(random, operators)} {Expression(depth - 1)}",
        };

        AssertSameBytes([.. Assembling.AcceptedByNasm(Enumerable.Range(0, Fuzz.Count(500)).Select(_ => $"dq {Expression(3)}"), Ending)]);
    }

    /// <summary>Gives each line 16 bytes to itself, so that a difference names its line.</summary>
    private static void AssertSameBytes(string[] lines)
    {
        using var scratch = new Scratch();
        string source = string.Concat(lines.Select(line => $"{line}\nalign 16\n")) + Ending;
        string expected = Assembling.Code(File.ReadAllBytes(Assembling.WithNasm(scratch.Write("test.asm", source))));
        string actual = Assembling.Code(Assembling.Ours(source));
        string[] differences = [.. lines
            .Select((line, i) => (Line: line, Nasm: expected.Substring(32 * i, 32), Ours: actual.Substring(32 * i, 32)))
            .Where(result => result.Nasm != result.Ours)
            .Select(result => result.ToString())];
        Assert.True(differences.Length == 0, string.Join('\n', differences.Take(100)));
    }

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static string Instruction(Random random)
    {
        string mnemonic = Pick(random, random.Next(3) == 0 ? Common : Mnemonics);
        int operands = Pick(random, [1, 1, 2, 2, 2, 2, 3]);
        return $"{mnemonic} {string.Join(", ", Enumerable.Range(0, operands).Select(_ => Operand(random, mnemonic)))}";
    }

    private static string Operand(Random random, string mnemonic) => random.Next(8) switch
    {
        < 2 => Pick(random, Wide),
        < 4 => Pick(random, Narrow),
        < 6 when mnemonic is not ("jmp" or "call") => Pick(random, ["", "", "", "", "byte ", "word ", "dword "]) + Pick(random, Numbers),
        _ => $"{Pick(random, Sizes)}[{Address(random)}]",
    };

    private static string Address(Random random)
    {
        string[] parts =
        [
            Pick(random, ["", Pick(random, Wide)]),
            Pick(random, ["", Pick(random, Wide) + Pick(random, ["", "*2", "*4", "*8", "*3"])]),
            Pick(random, ["", "variable", Pick(random, Numbers)]),
        ];
        return Pick(random, ["", "", "", "", "gs:"]) + string.Join(" + ", parts.Where(part => part != ""));
    }
}
