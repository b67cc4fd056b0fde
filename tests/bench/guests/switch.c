/* A bytecode interpreter: one jump through a table for every few instructions. It sums the lengths of Collatz sequences. */
#include "bench.h"

enum { PUSH, LOAD, STORE, ADD, MUL, AND, SHR, LESS, JUMP, JUMP_IF_ZERO, INCREMENT, HALT };
enum { START, N, STEPS };

int program[] = {
    /*  0 */ LOAD, START, PUSH, 100000, LESS, JUMP_IF_ZERO, 56,
    /*  7 */ LOAD, START, STORE, N,
    /* 11 */ PUSH, 1, LOAD, N, LESS, JUMP_IF_ZERO, 52,
    /* 18 */ INCREMENT, STEPS,
    /* 20 */ LOAD, N, PUSH, 1, AND, JUMP_IF_ZERO, 39,
    /* 27 */ LOAD, N, PUSH, 3, MUL, PUSH, 1, ADD, STORE, N, JUMP, 11,
    /* 39 */ LOAD, N, PUSH, 1, SHR, STORE, N, JUMP, 11, HALT, HALT, HALT, HALT,
    /* 52 */ INCREMENT, START, JUMP, 0,
    /* 56 */ HALT,
};

static u32 work(void) {
    u32 stack[16], variables[3] = {1, 0, 0}, *top = stack;
    for (const int *next = program;;) {
        switch (*next++) {
        case PUSH: *++top = *next++; break;
        case LOAD: *++top = variables[*next++]; break;
        case STORE: variables[*next++] = *top--; break;
        case ADD: top--, top[0] += top[1]; break;
        case MUL: top--, top[0] *= top[1]; break;
        case AND: top--, top[0] &= top[1]; break;
        case SHR: top--, top[0] >>= top[1]; break;
        case LESS: top--, top[0] = top[0] < top[1]; break;
        case JUMP: next = program + *next; break;
        case JUMP_IF_ZERO: next = *top-- ? next + 1 : program + *next; break;
        case INCREMENT: variables[*next++]++; break;
        case HALT: return variables[STEPS];
        }
    }
}
