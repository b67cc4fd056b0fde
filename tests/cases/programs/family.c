/* What fork copies, unflushed output included; zombies, WNOHANG, an orphan, and waiting with no children. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
    int value = 1, status, ends[2];
    pid_t me = getpid();
    printf("printed before the fork; ");
    if (fork() == 0) printf("the child has %d, its parent is me: %d\n", ++value, getppid() == me), exit(300);
    wait(&status);
    printf("the parent has %d, status %d\n", value, WEXITSTATUS(status));
    fflush(stdout);

    pipe(ends);
    pid_t child = fork();
    if (child == 0) close(ends[1]), read(ends[0], &value, 1), _exit(5);
    printf("not yet: %d\n", waitpid(child, &status, WNOHANG));
    close(ends[1]);
    usleep(50000);
    printf("a zombie can be signalled: %d\n", kill(child, 0));
    printf("reaped: %d\n", waitpid(-1, &status, 0) == child && WEXITSTATUS(status) == 5);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("the children used some time: %d\n", usage.ru_utime.tv_usec + usage.ru_stime.tv_usec > 0);
    printf("no children: %d\n", wait(NULL) == -1 && errno == ECHILD);
    fflush(stdout);

    pipe(ends);
    if (fork() == 0) {
        pid_t parent = getpid();
        if (fork() != 0) _exit(0);
        while (getppid() == parent) usleep(1000);
        puts("the orphan has a new parent");
        exit(0);
    }
    close(ends[1]);
    wait(NULL);
    read(ends[0], &value, 1);
    if (vfork() == 0) _exit(9);
    wait(&status);
    return WEXITSTATUS(status);
}
