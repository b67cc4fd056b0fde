using MiniKernel.Events;
using MiniKernel.Processes;
using MiniKernel.Tests.Support;
using MiniKernel.Tui.Debugging;

namespace MiniKernel.Tests.Kernel.Processes;

public class FaultTests
{
    public static TheoryData<string, Signal, string> Faults => new()
    {
        { "mov eax, [0x1234]", Signal.SIGSEGV, "a read of 0x00001234, which is not mapped" },
        { "mov [_start], eax", Signal.SIGSEGV, "which is not writable" },
        { "jmp data | section .data | data: nop", Signal.SIGSEGV, "which is not executable" },
        { "call _start", Signal.SIGSEGV, "past the end of the 8 MiB stack" },
        { "xor ecx, ecx | div ecx", Signal.SIGFPE, "division by zero" },
        { "ud2", Signal.SIGILL, "(bytes 0F 0B)" },
        { "db 0x66, 0x0F, 0xEF, 0xC0", Signal.SIGILL, "pxor" },
        { "cli", Signal.SIGSEGV, "general protection" },
        { "out 0x21, al", Signal.SIGSEGV, "general protection" },
        { "int3", Signal.SIGTRAP, "(int3)" },
        { "db 0xCD, 3", Signal.SIGTRAP, "(int 3)" },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_ends_that_process_alone(string code, Signal signal, string cause)
    {
        var run = Guest.Run(Guest.Process(code), Guest.Process("sleep 1 | sys 1, 7"));

        Assert.Equal([128 + (int)signal, 7], run.Kernel.Processes.Select(process => process.Exit!.ShellCode));
        Assert.Contains(cause, run.Kernel.Processes[0].Exit!.ToString());
    }

    [TheoryNeeding("qemu-i386")]
    [MemberData(nameof(Faults))]
    public void The_signal_is_the_one_that_qemu_gives(string code, Signal signal, string cause)
    {
        using var folder = new Scratch();

        Outcome outcome = Tool.Qemu(folder.Write("guest", Guest.Asm(code).Image.ToArray()));

        Assert.True(outcome.ExitCode == 128 + (int)signal, $"{cause}: qemu gave {outcome.ExitCode}");
    }

    [Fact]
    public void The_message_has_the_pid_the_EIP_the_address_and_the_source_line()
    {
        var run = Guest.Run(Guest.Process("nop | inc dword [16]"));

        Assert.Matches(
            @"^P1 is killed by SIGSEGV: .* 0x00000010, .* at EIP 0x0804\w+ .*guest\.asm:21: inc dword \[16\]$",
            EventText.Describe(run.Events.OfType<Exited>().Single()));
    }

    [Fact]
    public void Two_processes_of_one_program_do_not_see_each_others_writes()
    {
        var guest = Guest.Process("inc dword [count] | sleep 1 | sys 1, [count] | section .data | count: dd 4");

        Assert.Equal([5, 5], Guest.Run(guest, guest).Kernel.Processes.Select(process => process.Exit!.Code));
    }
}
