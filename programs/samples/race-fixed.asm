; The race sample with a lock round each update, so that none is lost.
%include "linux.inc"
%include "threads.inc"

EACH equ 100_000

section .data
counter: dd 0
mutex:   dd 0                   ; 0 is free, 1 held, 2 held and someone may be waiting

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
.again: call acquire
        mov eax, [counter]
        inc eax
        mov ecx, 8              ; pre-empted here, a thread still holds the lock
.think: loop .think
        mov [counter], eax
        call release
        dec edi
        jnz .again
        ret

; An interrupt comes between two instructions, never inside one, so cmpxchg and xchg test and set in one step.
acquire:
        xor eax, eax
        mov edx, 1
        lock cmpxchg [mutex], edx
        jz .done
.retry: mov eax, 2
        xchg eax, [mutex]
        test eax, eax
        jz .done
        mov eax, SYS_FUTEX      ; sleep, if the mutex is still 2
        mov ebx, mutex
        mov ecx, FUTEX_WAIT
        mov edx, 2
        xor esi, esi
        int 0x80
        jmp .retry
.done:  ret

release:
        xor eax, eax
        xchg eax, [mutex]
        cmp eax, 2
        jne .done
        mov eax, SYS_FUTEX      ; wake one sleeper
        mov ebx, mutex
        mov ecx, FUTEX_WAKE
        mov edx, 1
        int 0x80
.done:  ret
