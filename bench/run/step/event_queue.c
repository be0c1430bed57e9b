#include "run/step/event_queue.h"

#include <stdatomic.h>
#include <stddef.h>
#include <string.h>

/* Over five minutes of 20 ms steps. */
enum {
    CAPACITY = 16384
};

/* The numbers end an event, so that a slot need have room for only those that the run has. */
#define NUMBERS_OFFSET offsetof(struct event, record.judgement.observed.numbers)
G_STATIC_ASSERT(NUMBERS_OFFSET + MAX_NUMBERS * sizeof(double) == sizeof(struct event));

struct event_queue {
    size_t slot_size;
    atomic_size_t pushed;
    atomic_size_t popped;
    unsigned char slots[];
};

struct event_queue *event_queue_new(size_t numbers)
{
    size_t slot_size = NUMBERS_OFFSET + numbers * sizeof(double);
    struct event_queue *queue = g_malloc(sizeof *queue + CAPACITY * slot_size);
    queue->slot_size = slot_size;
    /* Touches every page now, so that the step loop never has to fault one in. */
    explicit_bzero(queue->slots, CAPACITY * slot_size);
    atomic_init(&queue->pushed, 0);
    atomic_init(&queue->popped, 0);
    return queue;
}

void event_queue_free(struct event_queue *queue)
{
    g_free(queue);
}

bool event_queue_push(struct event_queue *queue, const struct event *event)
{
    size_t pushed = atomic_load(&queue->pushed);
    if (pushed - atomic_load(&queue->popped) == CAPACITY)
        return false;
    memcpy(queue->slots + pushed % CAPACITY * queue->slot_size, event, queue->slot_size);
    atomic_store(&queue->pushed, pushed + 1);
    return true;
}

bool event_queue_pop(struct event_queue *queue, struct event *event)
{
    size_t popped = atomic_load(&queue->popped);
    if (popped == atomic_load(&queue->pushed))
        return false;
    memcpy(event, queue->slots + popped % CAPACITY * queue->slot_size, queue->slot_size);
    atomic_store(&queue->popped, popped + 1);
    return true;
}
