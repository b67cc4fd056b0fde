; Waits for what you type and writes it back in capitals, until the input ends.
%include "linux.inc"

ROOM equ 256

section .bss
buffer: resb ROOM

section .text
global _start
_start: mov eax, SYS_READ       ; blocks until there is something to read
        xor ebx, ebx
        mov ecx, buffer
        mov edx, ROOM
        int 0x80
        test eax, eax
        jle exit

        mov edx, eax
.letter:
        cmp byte [buffer + eax - 1], 'a'
        jb .next
        cmp byte [buffer + eax - 1], 'z'
        ja .next
        sub byte [buffer + eax - 1], 'a' - 'A'
.next:  dec eax
        jnz .letter

        mov eax, SYS_WRITE
        mov ebx, 1
        int 0x80
        jmp _start
