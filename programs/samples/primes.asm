; Prime numbers by trying every divisor; for ever, or N of them.
%include "linux.inc"
%include "rounds.inc"

global _start
_start: call read_rounds
        mov ebx, 1              ; the candidate
.round: call begin_round
.candidate:
        inc ebx
        mov ecx, 1              ; the divisor
.divisor:
        inc ecx
        mov eax, ebx
        xor edx, edx
        div ecx
        test edx, edx
        jnz .divisor
        cmp ecx, ebx            ; a prime's first divisor is itself
        jne .candidate

        mov eax, ebx
        call print_number
        say 10
        jmp .round
