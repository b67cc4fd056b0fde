; Fibonacci numbers by plain recursion, each slower than the last; for ever, or N of them.
%include "linux.inc"
%include "rounds.inc"

LAST equ 47                     ; the 48th does not fit in 32 bits

global _start
_start: call read_rounds
.first: mov ebx, 1
.next:  call begin_round
        mov eax, ebx
        call fib
        call print_number
        say 10
        inc ebx
        cmp ebx, LAST
        jbe .next
        jmp .first

; Turns n, in eax, into the nth number. Watch esp fall and rise.
fib:    cmp eax, 2
        jb .done
        push eax
        dec eax
        call fib
        xchg eax, [esp]         ; keep fib(n - 1), take n back
        sub eax, 2
        call fib
        pop edx
        add eax, edx
.done:  ret
