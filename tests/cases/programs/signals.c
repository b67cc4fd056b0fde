/* Default actions: kill, abort, a broken pipe, a division by zero, an alarm, stop and continue, ignoring and blocking. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile int zero, one = 1;

static void broken_pipe(void) { int ends[2]; pipe(ends); close(ends[0]); _exit(write(ends[1], "x", 1) < 0 && errno == EPIPE); }
static void ignored_pipe(void) { signal(SIGPIPE, SIG_IGN); broken_pipe(); }
static void divide(void) { _exit(one / zero); }
static void illegal(void) { __builtin_trap(); }
static void read_only(void) { *(volatile char *)"text" = 0; }
static void alarmed(void) { alarm(1); pause(); }
static void sleeps(void) { for (;;) sleep(1); }

static void blocked(void) {
    sigset_t set;
    sigemptyset(&set), sigaddset(&set, SIGUSR1);
    sigprocmask(SIG_BLOCK, &set, NULL);
    raise(SIGUSR1);
    dprintf(1, "still here\n");
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}

static void discarded(void) {
    sigset_t set;
    sigemptyset(&set), sigaddset(&set, SIGUSR1);
    sigprocmask(SIG_BLOCK, &set, NULL);
    kill(getpid(), SIGUSR1);
    signal(SIGUSR1, SIG_IGN), signal(SIGUSR1, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}

static pid_t start(void (*body)(void)) { pid_t child = fork(); if (child == 0) body(), _exit(0); return child; }

static void report(pid_t child) {
    int status;
    waitpid(child, &status, WUNTRACED);
    if (WIFSTOPPED(status)) dprintf(1, "stopped by %d\n", WSTOPSIG(status));
    else dprintf(1, WIFEXITED(status) ? "exit %d\n" : "signal %d\n", WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

int main(void) {
    void (*bodies[])(void) = {abort, broken_pipe, ignored_pipe, divide, illegal, read_only, alarmed, blocked, discarded};
    signal(SIGPIPE, SIG_DFL); /* whoever started us may have ignored it */
    for (unsigned i = 0; i < sizeof bodies / sizeof *bodies; i++) report(start(bodies[i]));
    pid_t child = start(sleeps);
    kill(child, SIGSTOP), report(child);
    int status;
    siginfo_t info;
    kill(child, SIGCONT), waitpid(child, &status, WCONTINUED);
    dprintf(1, "continued: %d\n", WIFCONTINUED(status));
    kill(child, SIGTERM), waitid(P_PID, child, &info, WEXITED | WNOWAIT);
    dprintf(1, "cause %d, status %d, mine %d\n", info.si_code, info.si_status, info.si_pid == child);
    report(child);
    dprintf(1, "gone: %d\n", kill(child, SIGKILL) < 0 && errno == ESRCH);
    child = start(sleeps);
    kill(child, SIGSTOP), report(child);
    kill(child, SIGSTOP), kill(child, SIGTERM), usleep(20000);
    dprintf(1, "news while stopped: %d\n", waitpid(child, &status, WNOHANG | WUNTRACED) != 0);
    kill(child, SIGCONT), report(child);
    raise(SIGTERM);
}
