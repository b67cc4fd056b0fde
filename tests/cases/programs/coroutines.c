/* User-level threads that take turns with swapcontext, and setjmp to leave them. */
#include <setjmp.h>
#include <stdio.h>
#include <ucontext.h>

static ucontext_t scheduler, threads[2];
static char stacks[2][32768];
static jmp_buf finished;

static void count(int id) {
    for (int i = 0; i < 3; i++) printf("thread %d: %.1f\n", id, i / 2.0), swapcontext(&threads[id], &scheduler);
}

int main(void) {
    for (int id = 0; id < 2; id++) {
        getcontext(&threads[id]);
        threads[id].uc_stack = (stack_t){.ss_sp = stacks[id], .ss_size = sizeof stacks[id]};
        makecontext(&threads[id], (void (*)(void))count, 1, id);
    }
    if (setjmp(finished)) return 4;
    for (int turn = 0; turn < 6; turn++) printf("%d\n", swapcontext(&scheduler, &threads[turn % 2]));
    longjmp(finished, 1);
}
