/* Runs a program, or a mutant of it, on formulas in place of values. */
#ifndef PLCBENCH_PLAN_PROVE_SYMBOLIC_H
#define PLCBENCH_PLAN_PROVE_SYMBOLIC_H

#include "plan/prove/cases.h"
#include "plan/simulate/snapshot.h"

/* A circuit, and what is needed to put a program into it. */
typedef struct workbench {
    const struct layout *layout;
    struct circuit *circuit;
    struct case_book *book;
} Workbench;

struct workbench workbench_new(const struct layout *layout);
void workbench_clear(struct workbench *bench);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Workbench, workbench_clear)

/* What each slot holds. */
typedef struct symbolic {
    const struct workbench *bench;
    literal *bits;
    struct cases *numbers;
} Symbolic;

/* It cannot if it has a loop with no fixed number of rounds. */
bool symbolic_can_run(const struct program *program);

/* As a snapshot has it; with NULL, as before the first scan. The inputs are 0. */
struct symbolic *symbolic_new(const struct workbench *bench, const uint64_t *snapshot);
struct symbolic *symbolic_copy(const struct symbolic *state);
void symbolic_free(struct symbolic *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Symbolic, symbolic_free)

void symbolic_take_inputs(struct symbolic *state, const struct symbolic *from);
/* Lets a timer expire where `condition` holds, if it is running. */
void symbolic_expire(struct symbolic *state, size_t timer, literal condition);
void symbolic_pass(struct symbolic *state, const struct program *program);

/* A Boolean slot that is worked out afresh wherever it is read. */
struct stand_in {
    slot_index slot;
    literal (*value)(const struct symbolic *state, const void *context);
    const void *context;
};

void symbolic_pass_with(struct symbolic *state, const struct program *program,
                        const struct stand_in *stand_in);

/* These speak of the latest pass. */
literal symbolic_timer_slot(const struct symbolic *state, size_t timer, size_t slot);
literal symbolic_starts_a_timer(const struct symbolic *state);
literal symbolic_is_allowed(const struct symbolic *state);

/* In all that is kept, in the Booleans of it, or in the outputs. Numbers count unless they are
 * surely equal. */
literal symbolic_may_differ(const struct symbolic *a, const struct symbolic *b);
literal symbolic_booleans_differ(const struct symbolic *a, const struct symbolic *b);
literal symbolic_outputs_may_differ(const struct symbolic *a, const struct symbolic *b);
void symbolic_require_same_booleans(const struct symbolic *a, const struct symbolic *b);
/* Whether another pass could do otherwise than the last. */
literal symbolic_may_go_on(const struct symbolic *last, const struct symbolic *before_it);

#endif
