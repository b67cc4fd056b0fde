/* The sieve of Eratosthenes with a process for each prime, each feeding the next through a pipe. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static int sieve(int input) {
    int prime, ends[2], status;
    if (read(input, &prime, sizeof prime) <= 0) return 0;
    dprintf(1, "%d ", prime);
    pipe(ends);
    if (fork() == 0) close(input), close(ends[1]), exit(sieve(ends[0]));
    close(ends[0]);
    for (int n; read(input, &n, sizeof n) > 0;) if (n % prime) write(ends[1], &n, sizeof n);
    close(ends[1]);
    wait(&status);
    return WEXITSTATUS(status) + 1;
}

int main(void) {
    int ends[2];
    pipe(ends);
    for (int n = 2; n < 200; n++) write(ends[1], &n, sizeof n);
    close(ends[1]);
    return sieve(ends[0]);
}
