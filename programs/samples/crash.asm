; Walks off the end of a linked list and dies of a page fault, harming nobody else.
%include "linux.inc"

section .data
first:  dd 10, second           ; a value, and the address of the next node
second: dd 20, third
third:  dd 30, 0

section .text
global _start
_start: mov esi, first
.next:  mov eax, [esi]          ; the bug: nothing checks whether esi is 0
        call print_number
        say 10
        mov esi, [esi + 4]
        jmp .next
