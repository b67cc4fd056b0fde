; Works for 60 ms, then gives way with nice(5), three times over: watch its priority and quantum.
%include "linux.inc"

global _start
_start: mov esi, 3
.again: call work
        mov eax, SYS_NICE
        mov ebx, 5
        int 0x80
        say "5 nicer", 10
        dec esi
        jnz .again
        call work
        jmp exit

work:   mov ecx, 300_000
.add:   add edi, ecx
        loop .add
        ret
