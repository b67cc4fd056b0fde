using MiniKernel.Tests.Support;
using MiniKernel.Vm.Cpu;
using static Iced.Intel.AssemblerRegisters;
using Mnemonic = Iced.Intel.Mnemonic;

namespace MiniKernel.Tests.Vm;

public class DifferentialTests
{
    private const int PerProgram = 4_000;

    [TheoryNeeding("qemu-i386")]
    [InlineData(false, 3)]
    [InlineData(true, 2)]
    public void Random_instructions_leave_the_registers_memory_and_defined_flags_that_they_do_under_qemu(bool x87, int programs)
    {
        for (int seed = 0; seed < Fuzz.Count(programs); seed++)
        {
            var random = new Random(seed);
            Experiment[] experiments = [.. Enumerable.Range(0, PerProgram).Select(i => Draw(random, i, x87))];
            Guest guest = GuestOf(experiments);
            Assert.Equal(Vector.SystemCall, guest.Run().Vector);
            Outcome reference = guest.RunUnderQemu();
            byte[] ours = guest.Data, theirs = reference.Bytes;
            Assert.True(ours.Length == theirs.Length, $"seed {seed}: {reference.Error}");
            string[] differences =
            [
                .. experiments
                    .Select((experiment, i) => experiment.Difference(RecordOf(ours, i), RecordOf(theirs, i)))
                    .OfType<string>(),
            ];
            Assert.True(differences.Length == 0, $"seed {seed}:\n{string.Join('\n', differences.Take(400))}");
        }
    }

    [TheoryNeeding("qemu-i386")]
    [InlineData("31C9 F7F1", Vector.DivideError)] // div by 0
    [InlineData("BA05000000 B905000000 F7F1", Vector.DivideError)] // the quotient is 2^32
    [InlineData("BA04000000 B8FFFFFFFF B905000000 F7F1", Vector.SystemCall)] // it is 2^32 - 1
    [InlineData("B800000080 99 B9FFFFFFFF F7F9", Vector.DivideError)] // int.MinValue / -1
    [InlineData("BA00000080 31C0 B9FFFFFFFF F7F9", Vector.DivideError)] // long.MinValue / -1
    [InlineData("66B800FF B102 F6F9", Vector.SystemCall)] // -256 / 2 fits a byte
    [InlineData("66B80001 B102 F6F9", Vector.DivideError)] // 256 / 2 does not
    [InlineData("D400", Vector.DivideError)] // aam 0
    [InlineData("0F0B", Vector.InvalidOpcode)] // ud2
    [InlineData("F001C0", Vector.InvalidOpcode)] // lock on a register
    [InlineData("0F58C1", Vector.InvalidOpcode)] // SSE
    [InlineData("F20F10C1", Vector.InvalidOpcode)] // SSE's movsd
    [InlineData("F30F1EFB F390 0F1F00", Vector.SystemCall)] // endbr32, pause, a long nop
    [InlineData("0F01E0 0F010500000009", Vector.SystemCall)] // smsw, sgdt
    [InlineData("F4", Vector.GeneralProtection)] // hlt
    [InlineData("FA", Vector.GeneralProtection)] // cli
    [InlineData("CD21", Vector.GeneralProtection)] // a DOS call
    [InlineData("0F20C0", Vector.GeneralProtection)] // mov eax, cr0
    [InlineData("B834120000 8ED8", Vector.GeneralProtection)] // mov ds, a bad selector
    [InlineData("1E 07 8CD8 8EE0", Vector.SystemCall)] // copies of ds
    [InlineData("0E E802000000 EB01 CB", Vector.SystemCall)] // retf
    [InlineData("9C 0E E802000000 EB01 CF", Vector.SystemCall)] // iretd
    [InlineData("CC", Vector.Int3)]
    [InlineData("B07F FEC0 CE", Vector.Overflow)] // into
    [InlineData("B801000000 620500000009", Vector.BoundRange)]
    [InlineData("31C0 620500000009", Vector.SystemCall)]
    [InlineData("A100000000", Vector.PageFault)]
    [InlineData("A300900408", Vector.PageFault)] // a store to the code
    public void An_instruction_traps_if_it_does_under_qemu(string code, Vector expected)
    {
        const string exitWithZero = "B801000000 31DB CD80";
        const int illegal = 4, trap = 5, arithmetic = 8, segmentation = 11;
        var guest = new Guest(Guest.Hex(code + exitWithZero));
        Assert.Equal(expected, guest.Run().Vector);
        int status = expected switch
        {
            Vector.SystemCall => 0,
            Vector.InvalidOpcode => 128 + illegal,
            Vector.Int3 => 128 + trap,
            Vector.DivideError => 128 + arithmetic,
            _ => 128 + segmentation,
        };
        Assert.Equal(status, guest.RunUnderQemu().ExitCode);
    }

    private static Span<byte> RecordOf(byte[] data, int number) => data.AsSpan(number * Experiment.Size, Experiment.Size);

    /// <summary>A fault would end the whole program, so experiments that fault by their operands' values are drawn again.</summary>
    private static Experiment Draw(Random random, int number, bool x87)
    {
        while (true)
        {
            int seed = random.Next();
            var trial = new Experiment(new Random(seed), Guest.DataStart, x87);
            bool mayFault = trial.Mnemonic is Mnemonic.Div or Mnemonic.Idiv or Mnemonic.Aam or Mnemonic.Bound;
            if (!mayFault || GuestOf([trial]).Run().Vector is not (Vector.DivideError or Vector.BoundRange))
            {
                return new Experiment(new Random(seed), Guest.DataStart + (uint)(number * Experiment.Size), x87);
            }
        }
    }

    /// <summary>Runs the experiments, prints their records and exits.</summary>
    private static Guest GuestOf(Experiment[] experiments) => new(
        Guest.Assemble(code =>
        {
            Array.ForEach(experiments, experiment => experiment.Write(code));
            code.mov(eax, 4);
            code.mov(ebx, 1);
            code.mov(ecx, Guest.DataStart);
            code.mov(edx, experiments.Length * Experiment.Size);
            code.@int(0x80);
            code.mov(eax, 1);
            code.@int(0x80);
        }),
        [.. experiments.SelectMany(experiment => experiment.Record)]);
}
