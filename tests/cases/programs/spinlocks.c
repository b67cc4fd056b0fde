/* Locks made by hand from atomics, a 64-bit atomic counter, and sched_yield. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>

static atomic_flag flag = ATOMIC_FLAG_INIT;
static atomic_int next_ticket, serving;
static atomic_llong wide = 0x7FFFFFFF00000001;
static int by_flag, by_ticket;

static void *work(void *unused) {
    for (int i = 0; i < 3000; i++) {
        while (atomic_flag_test_and_set(&flag)) sched_yield();
        by_flag++;
        atomic_flag_clear(&flag);
        int ticket = next_ticket++;
        while (serving != ticket) sched_yield();
        by_ticket++, serving++;
        wide += 0x10001;
    }
    return unused;
}

int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, work, NULL), pthread_create(&b, NULL, work, NULL);
    pthread_join(a, NULL), pthread_join(b, NULL);
    printf("%d %d %llx\n", by_flag, by_ticket, (long long)wide);
}
