/*
 * The positions of one part of a program, where they are few enough to list: each is a state with
 * the inputs that it rests under. A move changes one input, or lets the shortest timer expire.
 */
#ifndef PLCBENCH_PLAN_SEARCH_POSITIONS_H
#define PLCBENCH_PLAN_SEARCH_POSITIONS_H

#include "plan/search/search.h"

#define NOWHERE UINT32_MAX

struct position {
    uint32_t state;
    uint32_t inputs;
};

struct input_change {
    uint32_t input;
    double value; /* of a number; a Boolean is inverted */
};

typedef struct positions {
    struct search *search;
    struct key_set all;
    GArray *changes; /* struct input_change: the moves, but for the last, which is the wait */
    GArray *next;    /* uint32_t, for each position and move */
    GArray *starts;  /* uint32_t positions */
} Positions;

/*
 * The other parts stay as they are at the search's first start, or where the plan ends if it
 * cannot start again. Those that only a fault could lead to are listed too. NULL if there are more
 * than so many moves.
 */
struct positions *positions_list(struct search *search, uint32_t part, size_t most_moves);
void positions_free(struct positions *positions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Positions, positions_free)

static inline struct position positions_at(const struct positions *positions, uint32_t number)
{
    return *(const struct position *)key_set_key(&positions->all, number);
}

/* The number of the wait, which is also how many other moves there are. */
static inline size_t positions_wait(const struct positions *positions)
{
    return positions->changes->len;
}

static inline uint32_t *positions_next(const struct positions *positions, uint32_t from,
                                       size_t move)
{
    return &g_array_index(positions->next, uint32_t, from * (positions_wait(positions) + 1) + move);
}

/* Where the plan ends, or NOWHERE. */
uint32_t positions_find_end(const struct positions *positions);
uint32_t positions_outputs(const struct positions *positions, uint32_t position);

#endif
