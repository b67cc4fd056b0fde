; A producer sends squares down a pipe to a consumer, which blocks whenever the pipe is empty.
%include "linux.inc"

section .bss
read_end:  resd 1
write_end: resd 1
item:      resd 1

section .text
global _start
_start: mov eax, SYS_PIPE
        mov ebx, read_end
        int 0x80
        mov eax, SYS_FORK
        int 0x80
        test eax, eax
        jz producer

consumer:
        mov eax, SYS_CLOSE      ; while any writing end is open, read waits for more
        mov ebx, [write_end]
        int 0x80
.next:  mov eax, SYS_READ
        mov ebx, [read_end]
        mov ecx, item
        mov edx, 4
        int 0x80
        test eax, eax
        jle .end
        say "got "
        mov eax, [item]
        call print_number
        say 10
        jmp .next
.end:   say "the pipe is closed", 10
        jmp exit

producer:
        mov esi, 1
.next:  mov ecx, 200_000        ; an item takes 20 ms to make
.work:  loop .work
        mov eax, esi
        mul esi
        mov [item], eax
        mov eax, SYS_WRITE
        mov ebx, [write_end]
        mov ecx, item
        mov edx, 4
        int 0x80
        inc esi
        cmp esi, 8
        jbe .next
        jmp exit
