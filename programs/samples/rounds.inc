; Lets a sample run for ever, or for as many rounds as its first argument says.

section .data
rounds: dd -1                   ; how many are left; -1 is no limit

section .text
; Call this first: above its return address lie argc, argv[0] and argv[1].
read_rounds:
        mov esi, [esp + 12]
        test esi, esi
        jz .done
        xor edx, edx
.digit: movzx eax, byte [esi]
        sub eax, '0'
        cmp eax, 9
        ja .store
        imul edx, 10
        add edx, eax
        inc esi
        jmp .digit
.store: mov [rounds], edx
.done:  ret

; Exits when no round is left.
begin_round:
        cmp dword [rounds], 0
        jl .done
        je exit
        dec dword [rounds]
.done:  ret
