/* Processes that share a counter and a semaphore through mmap, beside a private mapping that they do not share. */
#include <semaphore.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
    struct { sem_t guard; volatile int counter; } *shared = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int *own = mmap(NULL, 3 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), status;
    sem_init(&shared->guard, 1, 1);
    for (int child = 0; child < 3; child++) {
        if (fork()) continue;
        for (int i = 0; i < 30000; i++) sem_wait(&shared->guard), shared->counter++, ++*own, sem_post(&shared->guard);
        _exit(0);
    }
    while (wait(NULL) > 0) {}
    dprintf(1, "shared %d, private %d\n", shared->counter, *own);

    mprotect(own, 4096, PROT_READ);
    munmap(own + 1024, 4096);
    for (int page = 0; page < 3; page++) {
        if (fork() == 0) own[page * 1024] = 1, _exit(0);
        wait(&status);
        dprintf(1, "page %d: signal %d\n", page, WIFSIGNALED(status) ? WTERMSIG(status) : 0);
    }
}
