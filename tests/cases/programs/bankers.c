/* The banker's algorithm on a state read from standard input. */
#include <stdio.h>

int main(void) {
    int processes, kinds, held[10][10], most[10][10], free[10], done[10] = {0}, left;
    printf("Processes and kinds of resource: ");
    if (scanf("%d %d", &processes, &kinds) != 2) return 2;
    for (int p = 0; p < processes; p++) for (int k = 0; k < 2 * kinds; k++) scanf("%d", k < kinds ? &held[p][k] : &most[p][k - kinds]);
    for (int k = 0; k < kinds; k++) scanf("%d", &free[k]);
    left = processes;
    for (int pass = 0; pass < processes; pass++) {
        for (int p = 0; p < processes; p++) {
            int fits = !done[p];
            for (int k = 0; k < kinds; k++) fits &= most[p][k] - held[p][k] <= free[k];
            if (!fits) continue;
            for (int k = 0; k < kinds; k++) free[k] += held[p][k];
            done[p] = 1, left--;
            printf("P%d ", p);
        }
    }
    printf("%s, then %d\n", left ? "unsafe" : "safe", getchar() + getchar());
    return left;
}
