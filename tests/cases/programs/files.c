/* Files through stdio and through descriptors: positions, appending, holes, unlinking while open, and errors. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, result = (long)(call), printf("%s = %ld (%s)\n", #call, result, strerror(errno)))

int main(void) {
    long result;
    char text[64] = "";
    FILE *file = fopen("notes.txt", "w");
    for (int i = 0; i < 1000; i++) fprintf(file, "line %03d\n", i);
    fclose(file);
    file = fopen("./notes.txt", "a+");
    fputs("the end\n", file);
    fseek(file, 9 * 500, SEEK_SET);
    printf("%s", fgets(text, sizeof text, file));
    fseek(file, 0, SEEK_END);
    SHOW(ftell(file));

    int fd = open("notes.txt", O_RDWR), copy = dup(fd);
    SHOW(lseek(fd, -8, SEEK_END));
    SHOW(read(copy, text, sizeof text));
    SHOW(read(fd, text, sizeof text));
    SHOW(pwrite(fd, "far", 3, 20000));
    SHOW(pread(fd, text, 8, 19998) + text[0] + text[2]);
    SHOW(rename("notes.txt", "moved.txt"));
    SHOW(access("notes.txt", R_OK));
    SHOW(open("moved.txt", O_CREAT | O_EXCL, 0600));
    SHOW(write(open("moved.txt", O_RDONLY), "x", 1));
    SHOW(unlink("moved.txt"));
    SHOW(unlink("moved.txt"));
    SHOW(ftruncate(fd, 4));
    struct stat status;
    SHOW(fstat(fd, &status) + status.st_size + S_ISREG(status.st_mode));
    SHOW(lseek(fd, -5, SEEK_SET));
    SHOW(lseek(fd, 0, SEEK_SET));
    SHOW(read(fd, (void *)16, 4));
    SHOW(write(1, (void *)16, 4));
    SHOW(close(99));
    SHOW(read(open("/dev/null", O_RDONLY), text, 4));

    int ends[2];
    static char plenty[100000];
    pipe(ends);
    SHOW(lseek(ends[0], 0, SEEK_SET));
    SHOW(fcntl(ends[0], F_SETFL, O_NONBLOCK) + fcntl(ends[1], F_SETFL, O_NONBLOCK));
    SHOW(read(ends[0], text, 1));
    SHOW(writev(ends[1], (struct iovec[]){{"ab", 2}, {"", 0}, {"cde", 3}}, 3));
    SHOW(readv(ends[0], (struct iovec[]){{text, 1}, {text + 8, 9}}, 2) + text[8]);
    SHOW(write(ends[1], plenty, sizeof plenty));
    SHOW(write(ends[1], plenty, 1));
    SHOW(isatty(ends[0]));
    SHOW(syscall(9999));
}
