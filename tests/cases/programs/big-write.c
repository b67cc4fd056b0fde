/* One write far larger than a pipe blocks until all of it is read, and arrives in order. */
#include <stdio.h>
#include <unistd.h>

static unsigned char bytes[1000003];

int main(void) {
    int ends[2];
    pipe(ends);
    if (fork() == 0) {
        for (unsigned i = 0; i < sizeof bytes; i++) bytes[i] = i * i >> 7;
        return write(ends[1], bytes, sizeof bytes) != sizeof bytes;
    }
    close(ends[1]);
    unsigned hash = 0, total = 0;
    for (int count; (count = read(ends[0], bytes, 7001)) > 0; total += count)
        for (int i = 0; i < count; i++) hash = hash * 31 + bytes[i];
    printf("%u bytes, hash %08x\n", total, hash);
}
