; What the samples share: the numbers of Linux's system calls, and printing.
; A call's number goes in eax and its arguments in ebx, ecx, edx, esi, edi and ebp; its result comes back in eax.

SYS_EXIT        equ 1
SYS_FORK        equ 2
SYS_READ        equ 3
SYS_WRITE       equ 4
SYS_CLOSE       equ 6
SYS_WAITPID     equ 7
SYS_NICE        equ 34
SYS_PIPE        equ 42
SYS_CLONE       equ 120
SYS_SCHED_YIELD equ 158
SYS_NANOSLEEP   equ 162
SYS_FUTEX       equ 240

; say "text", 10    prints those bytes.
%macro say 1+
        section .rodata
%%text: db %1, 0
        section .text
        push %%text
        call print_text
%endmacro

section .bss
line:   resb 80                 ; a line is written whole, so that two processes' lines do not mix
length: resd 1

section .text
; Prints the character in al. Like the other print routines, it changes no register.
print_char:
        pusha
        mov edx, [length]
        mov [line + edx], al
        inc edx
        cmp al, 10
        je .write
        cmp edx, 80
        jb .done
.write: mov eax, SYS_WRITE
        mov ebx, 1
        mov ecx, line
        int 0x80
        xor edx, edx
.done:  mov [length], edx
        popa
        ret

; Prints the text, ended by a zero, whose address was pushed.
print_text:
        pusha
        mov esi, [esp + 36]
.next:  lodsb
        test al, al
        jz .done
        call print_char
        jmp .next
.done:  popa
        ret 4

; Prints eax in decimal: first all but its last digit, then that one.
print_number:
        pusha
        xor edx, edx
        mov ecx, 10
        div ecx
        test eax, eax
        jz .last
        call print_number
.last:  lea eax, [edx + '0']
        call print_char
        popa
        ret

exit:   mov eax, SYS_EXIT
        xor ebx, ebx
        int 0x80
