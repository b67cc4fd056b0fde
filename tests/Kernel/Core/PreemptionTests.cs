using CsCheck;
using MiniKernel.Boot;
using MiniKernel.Events;
using MiniKernel.Scheduling;
using MiniKernel.Tests.Support;

namespace MiniKernel.Tests.Kernel.Core;

public class PreemptionTests
{
    /// <summary>
    /// Carries its state in the flags, the direction flag, a rep's count and the x87 stack, all of which a switch must save.
    /// </summary>
    private static readonly ProcessSpec Delicate = Guest.Process("""
        fld1 | fldpi | mov ebx, 9 | stc
        .again: adc edx, 0x9E3779B9 | rcl ebp, 3 | fmul st1, st0
        std | mov edi, bytes + 15 | mov eax, edx | mov ecx, ebx | rep stosb | cld
        dec ebx | jnz .again
        mov [bytes], ebp | fstp st0 | fstp tword [bytes + 16]
        sys 4, 1, bytes, 26 | sys 1
        section .bss | bytes: resb 26
        """);

    private static readonly ProcessSpec[] Programs =
        [Guest.Sample("fib", "9"), Guest.Sample("primes", "2"), Guest.Sample("sort", "1"), Delicate];

    [Fact]
    public void A_program_preempted_at_any_instruction_prints_what_it_prints_alone()
    {
        byte[][] alone =
            [.. Programs.Select(program => Printed(Booted.Run(Booted.Of(program) with { CyclesPerTick = Limits.CyclesPerTick }), 1))];
        Assert.All(alone, Assert.NotEmpty);

        Gen<int> tickLength = Gen.OneOf(Gen.Const(1), Gen.Const(7), Gen.Const(101), Gen.Int[2, 300]);
        Gen<string> policy = Gen.OneOf(Gen.Const("rr"), Gen.Const("linux"), Gen.Const("mlfq"), Gen.Const("rms"));
        Gen.Select(tickLength, policy, Gen.Int[0, Programs.Length - 1].Array[2, 4]).Sample(
            (cyclesPerTick, scheduler, chosen) =>
            {
                Workload workload = Booted.Of([.. chosen.Select(i => Programs[i])]) with
                {
                    CyclesPerTick = cyclesPerTick,
                    Tuning = new Tuning { Quantum = 1, QuantumMin = 1, QuantumStep = 0, Quanta = [1, 2] },
                };

                var run = Booted.Run(workload, scheduler, new BootOptions());

                Assert.All(chosen.Index(), it => Assert.Equal(alone[it.Item], Printed(run, it.Index + 1)));
            },
            seed: "0N0XIzNsQ0O2",
            iter: Fuzz.Count(12),
            threads: 1);
    }

    [Fact]
    public void Any_workload_runs_under_any_policy_and_no_time_is_lost()
    {
        Workload workload = Booted.Of(
            Guest.Sample("sensor") with { Period = 5, Wcet = 2, Sections = [new("bus", 0, 1)] },
            Guest.Sample("sleeper"),
            Guest.Sample("crash"),
            Guest.Sample("fork"),
            Guest.Sample("pipe"),
            Guest.Job(9, arrival: 3) with { Deadline = 4, Sections = [new("bus", 1, 6)] },
            Guest.Periodic(3, 2) with { Arrival = 50 },
            Guest.Hog());

        Assert.All(Policies.All.SelectMany(_ => Enum.GetValues<Locking>(), (policy, locking) => (policy, locking)), it =>
        {
            var run = Booted.Run(workload with { Ticks = 200, CyclesPerTick = 64, Locking = it.locking }, it.policy.Name);

            Assert.Equal(EndCause.TimeUp, run.Kernel.Ending!.Cause);
            Assert.Equal(200, run.Kernel.Processes.Sum(process => process.Accounts.Cpu));
        });
    }

    private static byte[] Printed(Booted run, int pid) =>
        [.. run.Events.OfType<Printed>().Where(print => print.Process.Pid == pid).SelectMany(print => print.Bytes)];
}
