; Sleeps 20 ms, wakes to say so and sleeps again, leaving the CPU to others; five times.
%include "linux.inc"

section .data
nap:    dd 0, 20_000_000        ; seconds and nanoseconds

section .text
global _start
_start: mov esi, 1
.again: mov eax, SYS_NANOSLEEP
        mov ebx, nap
        xor ecx, ecx
        int 0x80
        say "awake "
        mov eax, esi
        call print_number
        say 10
        inc esi
        cmp esi, 5
        jbe .again
        jmp exit
