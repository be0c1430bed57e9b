#include "run/step/event_queue.h"

#include <stdatomic.h>
#include <string.h>

/* Over five minutes of 20 ms steps. */
enum {
    CAPACITY = 16384
};

struct event_queue {
    atomic_size_t pushed;
    struct event events[CAPACITY];
    atomic_size_t popped;
};

struct event_queue *event_queue_new(void)
{
    struct event_queue *queue = g_new(struct event_queue, 1);
    /* Touches every page now, so that the step loop never has to fault one in. */
    explicit_bzero(queue->events, sizeof queue->events);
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
    queue->events[pushed % CAPACITY] = *event;
    atomic_store(&queue->pushed, pushed + 1);
    return true;
}

bool event_queue_pop(struct event_queue *queue, struct event *event)
{
    size_t popped = atomic_load(&queue->popped);
    if (popped == atomic_load(&queue->pushed))
        return false;
    *event = queue->events[popped % CAPACITY];
    atomic_store(&queue->popped, popped + 1);
    return true;
}
