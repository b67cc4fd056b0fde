; Takes one reading and yields, which ends a periodic job early; for ever, or N readings.
%include "linux.inc"
%include "rounds.inc"

SAMPLES equ 512                 ; about a third of a millisecond's work

global _start
_start: call read_rounds
        mov ebp, 7              ; the state of the noise that stands in for a device
.job:   call begin_round
        xor esi, esi
        mov ecx, SAMPLES
.sample:
        imul ebp, 1103515245
        add ebp, 12345
        mov eax, ebp
        shr eax, 24
        add esi, eax
        loop .sample

        say "reading "
        mov eax, esi
        shr eax, 9              ; the mean of the samples
        call print_number
        say 10
        mov eax, SYS_SCHED_YIELD
        int 0x80
        jmp .job
