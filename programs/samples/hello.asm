; Prints a greeting and exits: the smallest whole program.

section .data
greeting: db "Hello, world!", 10
length    equ $ - greeting

section .text
global _start
_start: mov eax, 4              ; write(1, greeting, length)
        mov ebx, 1
        mov ecx, greeting
        mov edx, length
        int 0x80

        mov eax, 1              ; exit(0)
        xor ebx, ebx
        int 0x80
