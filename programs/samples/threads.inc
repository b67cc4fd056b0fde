; Starts a second thread and waits for it, as pthread_create and pthread_join do.

FUTEX_WAIT equ 0
FUTEX_WAKE equ 1
AS_A_THREAD    equ 0x50F00      ; clone shares memory, folders, files, signals, the process id and semaphores
CLEAR_AT_EXIT  equ 0x200000     ; when the thread ends, the kernel zeroes a word and wakes whoever waits on it

section .bss
        alignb 4
alive:  resd 1
        resb 4096
thread_stack:

section .text
; Runs the routine at ebp in a new thread.
start_thread:
        mov dword [alive], 1
        mov eax, SYS_CLONE
        mov ebx, AS_A_THREAD | CLEAR_AT_EXIT
        mov ecx, thread_stack
        mov edi, alive
        int 0x80
        test eax, eax
        jz .thread
        ret
.thread:
        call ebp
        jmp exit

join_thread:
        mov eax, SYS_FUTEX
        mov ebx, alive
        mov ecx, FUTEX_WAIT
        mov edx, 1              ; sleep only if the word is still 1
        xor esi, esi
        int 0x80
        cmp dword [alive], 0
        jne join_thread
        ret
