/* Most of the time goes to the C library: formatting, parsing, malloc, strings and qsort. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 20000 };
static char *words[N];

static int compare(const void *left, const void *right) { return strcmp(*(char *const *)left, *(char *const *)right); }

int main(void) {
    unsigned sum = 0;
    for (int round = 0; round < 16; round++) {
        for (int i = 0; i < N; i++) {
            char text[40];
            snprintf(text, sizeof text, "%d:%x:%s", rand() % 100000, i, i % 3 ? "ready" : "blocked");
            words[i] = strdup(text);
        }
        qsort(words, N, sizeof *words, compare);
        for (int i = 0; i < N; i++) {
            sum = sum * 31 + strtol(words[i], NULL, 10) + strlen(strchr(words[i], ':'));
            free(words[i]);
        }
    }
    printf("%08x\n", sum);
}
