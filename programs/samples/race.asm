; Two threads add to one counter with no lock, and lose updates when the timer parts a load from its store.
%include "linux.inc"
%include "threads.inc"

EACH equ 100_000

section .data
counter: dd 0

section .text
global _start
_start: mov ebp, count
        call start_thread
        call count
        call join_thread
        say "expected "
        mov eax, 2 * EACH
        call print_number
        say ", counted "
        mov eax, [counter]
        call print_number
        say 10
        jmp exit

count:  mov edi, EACH
.again: mov eax, [counter]      ; load
        inc eax
        mov ecx, 8              ; pre-empted here, a thread keeps a value that goes stale
.think: loop .think
        mov [counter], eax      ; store, over whatever the other thread has added since the load
        dec edi
        jnz .again
        ret
