/* malloc, realloc and free at many sizes, sbrk, and a deep recursion. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int depth(int n) { volatile char frame[100] = {n}; return n ? depth(n - 1) + (frame[0] & 1) : 0; }

int main(void) {
    char *start = sbrk(0), *more = sbrk(10000);
    more[9999] = 1;
    printf("the break moved by %d\n", (int)((char *)sbrk(0) - start));
    unsigned char *blocks[64] = {0};
    unsigned sizes[64] = {0}, hash = 0;
    srand(1);
    for (int i = 0; i < 1500; i++) {
        int slot = rand() % 64;
        if (sizes[slot]) hash = hash * 33 + blocks[slot][sizes[slot] / 2];
        sizes[slot] = 1 + rand() % (i % 50 ? 2000 : 900000);
        if (i % 3 == 0) free(blocks[slot]), blocks[slot] = calloc(sizes[slot], 1);
        else memset(blocks[slot] = realloc(blocks[slot], sizes[slot]), i, sizes[slot]);
    }
    volatile size_t huge = -4096;
    printf("hash %08x, depth %d, too much %p\n", hash, depth(30000), malloc(huge));
}
