; Bubble-sorts 64 random numbers and prints the least, middle and greatest; for ever, or N times.
%include "linux.inc"
%include "rounds.inc"

COUNT equ 64

section .bss
numbers: resd COUNT

section .text
global _start
_start: call read_rounds
        mov ebp, 1              ; the random generator's state
.round: call begin_round
        call fill
        call sort
        mov eax, [numbers]
        call print_number
        say " <= "
        mov eax, [numbers + 4 * (COUNT / 2)]
        call print_number
        say " <= "
        mov eax, [numbers + 4 * (COUNT - 1)]
        call print_number
        say 10
        jmp .round

fill:   mov ecx, COUNT
.next:  imul ebp, 1103515245
        add ebp, 12345
        mov eax, ebp
        shr eax, 22             ; the top ten bits are the most random
        mov [numbers + 4 * ecx - 4], eax
        loop .next
        ret

; Each pass carries the greatest number that is left up to place ecx.
sort:   mov ecx, COUNT - 1
.pass:  xor esi, esi
.pair:  mov eax, [numbers + 4 * esi]
        mov edx, [numbers + 4 * esi + 4]
        cmp eax, edx
        jbe .ordered
        mov [numbers + 4 * esi], edx
        mov [numbers + 4 * esi + 4], eax
.ordered:
        inc esi
        cmp esi, ecx
        jb .pair
        loop .pass
        ret
