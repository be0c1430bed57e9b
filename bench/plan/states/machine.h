/*
 * Every stable state of a program, and where each input combination leads from it.
 * The couple of state s and combination c has the number s * combinations + c.
 */
#ifndef PLCBENCH_PLAN_STATES_MACHINE_H
#define PLCBENCH_PLAN_STATES_MACHINE_H

#include "base/key_set.h"
#include "plan/states/lanes.h"

#define MAX_COUPLES ((size_t)1 << 24)

/* In place of a state. */
#define NOT_ALLOWED UINT32_MAX /* by `assume`, or by a partial table */
#define OSCILLATES (UINT32_MAX - 1)
#define POWER_UP (UINT32_MAX - 2)

enum {
    NO_TIMER = -1
};

/*
 * Something that happens in a state: inputs are applied, or with those inputs held a timer expires.
 */
struct move {
    uint32_t from; /* or POWER_UP */
    uint32_t combination;
    int timer;
};

struct expiry {
    uint32_t couple;
    int timer;
    uint32_t next;
};

struct violation {
    bool is_found;
    struct move move;
};

typedef struct machine {
    const struct program *program;
    struct lanes *lanes;
    unsigned input_count;
    uint32_t combinations;
    struct key_set states; /* in the order of a breadth-first search */
    struct table parents;  /* struct move: how each state was first reached */
    uint32_t *initial;     /* for each combination */
    struct table next;     /* uint32_t, for each couple */
    struct table expiries; /* struct expiry */
    size_t couples;        /* those that are allowed */
    bool oscillates;
    unsigned most_passes;
    bool *ever_moved;             /* for each key bit, transients included */
    struct violation *violations; /* for each `never`: the nearest */
} Machine;

/*
 * The program must outlive the machine. `too_big` tells that failure from others; it may be NULL.
 */
struct machine *machine_explore(const struct program *program, bool *too_big, struct error *error);
void machine_free(struct machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Machine, machine_free)

/* Refuses a program with more inputs or timers than lanes can take. */
bool machine_check_width(const struct program *program, struct error *error);

static inline bool is_state(uint32_t state)
{
    return state < POWER_UP;
}

static inline size_t machine_state_count(const struct machine *machine)
{
    return key_set_count(&machine->states);
}

static inline uint32_t machine_couple(const struct machine *machine, uint32_t state,
                                      uint32_t combination)
{
    return state << machine->input_count | combination;
}

static inline uint32_t machine_state_of(const struct machine *machine, uint32_t couple)
{
    return couple >> machine->input_count;
}

static inline uint32_t machine_combination_of(const struct machine *machine, uint32_t couple)
{
    return couple & (machine->combinations - 1);
}

static inline uint32_t machine_next(const struct machine *machine, uint32_t couple)
{
    return TABLE_AT(&machine->next, uint32_t, couple);
}

static inline bool machine_is_stable(const struct machine *machine, uint32_t couple)
{
    return machine_next(machine, couple) == machine_state_of(machine, couple);
}

/* The stable couple that a couple, which must lead to a state, ends in. */
static inline uint32_t machine_landing(const struct machine *machine, uint32_t couple)
{
    return machine_couple(machine, machine_next(machine, couple),
                          machine_combination_of(machine, couple));
}

struct expectation machine_outputs(const struct machine *machine, uint32_t state);
uint64_t machine_running(const struct machine *machine, uint32_t state);
/* Lets the lanes settle after a move, for the whole block of its combination. */
void machine_replay_move(const struct machine *machine, struct move move);

/* A different label for each state, from its active steps or else what is on in it. */
GPtrArray *machine_labels(const struct machine *machine);

#endif
