/* Condition variables, a barrier, a reader-writer lock, once, thread-local data, a timed wait and a detached thread. */
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>

enum { THREADS = 4 };
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t barrier;
static int turn, pair[2], torn;
static __thread int mine = 7;

static void greet(void) { puts("once"); }

static void *work(void *argument) {
    int id = (int)argument;
    pthread_once(&once, greet);
    for (int round = 0; round < 3; round++) {
        pthread_mutex_lock(&lock);
        while (turn % THREADS != id) pthread_cond_wait(&changed, &lock);
        printf("turn %d: thread %d has %d\n", turn++, id, mine += id);
        pthread_cond_broadcast(&changed);
        pthread_mutex_unlock(&lock);
        pthread_barrier_wait(&barrier);
    }
    for (int i = 0; i < 20000; i++) {
        if (id % 2) pthread_rwlock_wrlock(&table), pair[0]++, pair[1]--;
        else pthread_rwlock_rdlock(&table), torn |= pair[0] + pair[1];
        pthread_rwlock_unlock(&table);
    }
    if (id == 2) pthread_exit("left early");
    return "returned";
}

static void *last(void *main_thread) {
    pthread_join(*(pthread_t *)main_thread, NULL);
    puts("the main thread has gone");
    return NULL;
}

int main(void) {
    static pthread_t threads[THREADS], self;
    pthread_barrier_init(&barrier, NULL, THREADS);
    for (int i = THREADS; i-- > 0;) pthread_create(&threads[i], NULL, work, (void *)i);
    void *results[THREADS];
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], &results[i]);
    printf("%s, %s; pair %d %d, torn %d\n", (char *)results[1], (char *)results[2], pair[0], pair[1], torn);

    struct timespec deadline, after;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += 20000000;
    if (deadline.tv_nsec >= 1000000000) deadline.tv_sec++, deadline.tv_nsec -= 1000000000;
    pthread_mutex_lock(&lock);
    int timed_out = pthread_cond_timedwait(&changed, &lock, &deadline) == ETIMEDOUT;
    clock_gettime(CLOCK_REALTIME, &after);
    printf("timed out %d, not early %d\n", timed_out, after.tv_sec > deadline.tv_sec || after.tv_nsec >= deadline.tv_nsec);

    self = pthread_self();
    pthread_create(&threads[0], NULL, last, &self);
    pthread_detach(threads[0]);
    pthread_exit(NULL);
}
