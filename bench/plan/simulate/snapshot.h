/*
 * A snapshot is all that a program, or any mutant of it, keeps from one scan to the next: first
 * the Booleans, a bit each, and then the numbers. It holds no inputs, and no times.
 */
#ifndef PLCBENCH_PLAN_SIMULATE_SNAPSHOT_H
#define PLCBENCH_PLAN_SIMULATE_SNAPSHOT_H

#include "spec/program.h"

#define NOT_KEPT UINT32_MAX

typedef struct layout {
    const struct program *program;
    GArray *booleans; /* slot_index */
    GArray *numbers;
    size_t bit_words;
    size_t words;       /* the length of a snapshot */
    size_t slot_count;  /* with those that a mutant may add */
    bool *is_number;    /* for each slot */
    uint32_t *position; /* for each slot: among the Booleans or the numbers, or NOT_KEPT */
} Layout;

/* The program must outlive it. */
struct layout *layout_new(const struct program *program);
void layout_free(struct layout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Layout, layout_free)

static inline slot_index layout_slot(const GArray *slots, size_t position)
{
    return g_array_index(slots, slot_index, position);
}

/* Whether the program reads how long a timer has run, or sets its delay as it goes. */
static inline bool timer_is_watched(const struct timer *timer)
{
    return timer->preset != SLOT_FALSE || timer->age != SLOT_FALSE;
}

bool snapshot_bit(const struct layout *layout, const uint64_t *snapshot, slot_index slot);
uint64_t snapshot_number(const struct layout *layout, const uint64_t *snapshot, slot_index slot);
bool snapshot_is_running(const struct layout *layout, const uint64_t *snapshot, size_t timer);
nanos snapshot_delay(const struct layout *layout, const uint64_t *snapshot, size_t timer);

#endif
