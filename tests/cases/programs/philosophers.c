/* Dining philosophers. Taking the lower fork first avoids deadlock; with an argument, all take their left one first. */
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { SEATS = 5, MEALS = 20 };
static pthread_mutex_t forks[SEATS];
static int meals[SEATS], naive;

static void *dine(void *argument) {
    int seat = (int)argument, left = seat, right = (seat + 1) % SEATS;
    int first = naive || left < right ? left : right, second = left + right - first;
    while (meals[seat] < MEALS) {
        pthread_mutex_lock(&forks[first]);
        usleep(200);
        pthread_mutex_lock(&forks[second]);
        meals[seat]++;
        pthread_mutex_unlock(&forks[second]);
        pthread_mutex_unlock(&forks[first]);
    }
    return (void *)(seat * seat);
}

int main(int argc, char **argv) {
    pthread_t diners[SEATS];
    naive = argc > 1;
    for (int i = 0; i < SEATS; i++) pthread_mutex_init(&forks[i], NULL);
    for (int i = 0; i < SEATS; i++) pthread_create(&diners[i], NULL, dine, (void *)i);
    for (int i = 0; i < SEATS; i++) {
        void *result;
        pthread_join(diners[i], &result);
        printf("philosopher %d ate %d times and says %d\n", i, meals[i], (int)result);
    }
}
