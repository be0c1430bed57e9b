/* Carries events from one thread to one other, without locks or allocation. */
#ifndef PLCBENCH_RUN_STEP_EVENT_QUEUE_H
#define PLCBENCH_RUN_STEP_EVENT_QUEUE_H

#include "run/step/event.h"

struct event_queue;

struct event_queue *event_queue_new(void);
void event_queue_free(struct event_queue *queue);

/* False if the queue is full. */
bool event_queue_push(struct event_queue *queue, const struct event *event);
/* False if the queue is empty. */
bool event_queue_pop(struct event_queue *queue, struct event *event);

#endif
