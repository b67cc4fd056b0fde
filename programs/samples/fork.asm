; Forks three children that each work a while, then waits for them and prints their exit codes.
%include "linux.inc"

CHILDREN equ 3

section .bss
pids:   resd CHILDREN
status: resd 1

section .text
global _start
_start: xor edi, edi
.fork:  mov eax, SYS_FORK       ; returns twice: 0 in the child, the child's pid in the parent
        int 0x80
        test eax, eax
        jz child
        mov [pids + 4 * edi], eax
        inc edi
        cmp edi, CHILDREN
        jb .fork

        xor edi, edi
.wait:  mov eax, SYS_WAITPID
        mov ebx, [pids + 4 * edi]
        mov ecx, status
        xor edx, edx
        int 0x80
        inc edi
        say "child "
        mov eax, edi
        call print_number
        say " exited with "
        movzx eax, byte [status + 1]
        call print_number
        say 10
        cmp edi, CHILDREN
        jb .wait
        jmp exit

; A child has its own copy of edi, so it knows which one it is.
child:  inc edi
        imul ecx, edi, 100_000
.work:  loop .work
        mov eax, SYS_EXIT
        imul ebx, edi, 10
        int 0x80
