/* Integration, Newton's method and math.h in threads, each with its own floating-point state. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static double parts[4];

static void *integrate(void *argument) {
    int part = (int)argument, steps = 200000;
    double sum = 0;
    for (int i = part; i < steps; i += 4) sum += 4 / (1 + pow((i + 0.5) / steps, 2));
    parts[part] = sum / steps;
    return NULL;
}

int main(int argc, char **argv) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, integrate, (void *)i);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    printf("pi %.15f\n", parts[0] + parts[1] + parts[2] + parts[3]);
    double x = strtod("2.5e0", NULL) * argc;
    float single = x;
    for (int i = 0; i < 5; i++) printf("%.17g %.9g\n", x = (x + 2 / x) / 2, single = (single + 2 / single) / 2);
    printf("%.12f %.12f %.12f %.12f %.12f\n", sin(x), cos(x), tan(x), atan2(x, -3), asin(1 / x));
    printf("%.12f %.12f %.12f %.12f %.12f\n", exp(x), log(x), log10(x), pow(x, x), fmod(100, x));
    printf("%g %g %g %ld %e %f %f %.20Lf\n", floor(-x), ceil(x), round(x), lround(1e6 * x), cbrt(x), sqrt(-x) * 0, log(x - x), 1.0L / 3 * argc);
}
