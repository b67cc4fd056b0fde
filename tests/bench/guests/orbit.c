/* Floating point: five bodies under gravity. */
#include <math.h>
#include <stdio.h>

enum { N = 5 };
static double x[N], y[N], vx[N], vy[N];

int main(void) {
    for (int i = 0; i < N; i++) x[i] = cos(i) * (i + 1), y[i] = sin(i) * (i + 1), vx[i] = -y[i] / 9, vy[i] = x[i] / 9;
    for (int step = 0; step < 100000; step++) {
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                double dx = x[j] - x[i], dy = y[j] - y[i], square = dx * dx + dy * dy + 0.01, pull = 0.001 / (square * sqrt(square));
                vx[i] += dx * pull, vy[i] += dy * pull;
            }
        }
        for (int i = 0; i < N; i++) x[i] += vx[i] * 0.001, y[i] += vy[i] * 0.001;
    }
    printf("%.15f %.15f\n", x[0], y[0]);
}
