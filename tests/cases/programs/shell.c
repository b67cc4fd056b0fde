/* A shell's pipeline, "count | square | total > file", built with fork, pipe and dup2; then the file is shown. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static int count(void) { for (int i = 1; i <= 20000; i++) printf("%d\n", i); return 0; }
static int square(void) { for (long long n; scanf("%lld", &n) == 1;) printf("%lld\n", n * n); return 1; }
static int total(void) { long long sum = 0, n; while (scanf("%lld", &n) == 1) sum += n; printf("%lld\n", sum); return 2; }

int main(void) {
    int (*stages[])(void) = {count, square, total};
    pid_t children[3];
    int input = dup(0);
    for (int i = 0; i < 3; i++) {
        int ends[2] = {-1, -1};
        if (i < 2) pipe(ends); else ends[1] = creat("total.txt", 0644);
        if ((children[i] = fork()) == 0) {
            dup2(input, 0), dup2(ends[1], 1);
            close(input), close(ends[0]), close(ends[1]);
            exit(stages[i]());
        }
        close(input), close(ends[1]);
        input = ends[0];
    }
    for (int i = 0, status; i < 3; i++) waitpid(children[i], &status, 0), printf("stage %d: %d\n", i, WEXITSTATUS(status));
    char text[64] = "";
    read(open("total.txt", O_RDONLY), text, sizeof text - 1);
    printf("total %s", text);
    return unlink("total.txt");
}
