/* Three producers and two consumers around a ring, with counting semaphores. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

enum { SLOTS = 4, EACH = 600 };
static int ring[SLOTS], in, out;
static long long sum;
static sem_t room, items, guard;

static void *produce(void *base) {
    for (int i = 0; i < EACH; i++) {
        sem_wait(&room), sem_wait(&guard);
        ring[in++ % SLOTS] = (int)base + i;
        sem_post(&guard), sem_post(&items);
    }
    return NULL;
}

static void *consume(void *unused) {
    for (int i = 0; i < EACH * 3 / 2; i++) {
        sem_wait(&items), sem_wait(&guard);
        sum += ring[out++ % SLOTS];
        sem_post(&guard), sem_post(&room);
    }
    return unused;
}

int main(void) {
    pthread_t threads[5];
    sem_init(&room, 0, SLOTS), sem_init(&items, 0, 0), sem_init(&guard, 0, 1);
    for (int i = 0; i < 5; i++) pthread_create(&threads[i], NULL, i < 3 ? produce : consume, (void *)(1000 * i));
    for (int i = 0; i < 5; i++) pthread_join(threads[i], NULL);
    printf("%d items, sum %lld, trywait %d\n", out, sum, sem_trywait(&items));
}
