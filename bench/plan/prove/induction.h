/*
 * Proofs by induction over moves. A move starts from power-up, or from any state at rest that
 * keeps the invariants. An input changes or timers expire, and the program settles.
 *
 * Where it cannot be proved that the program always settles, a move is one pass from any state.
 */
#ifndef PLCBENCH_PLAN_PROVE_INDUCTION_H
#define PLCBENCH_PLAN_PROVE_INDUCTION_H

#include "plan/prove/symbolic.h"

enum {
    MOST_PASSES_OF_A_MOVE = 8
};

/* At least one of two slots has its level. The two may be the same. */
struct invariant {
    slot_index slots[2];
    bool levels[2];
};

struct hypothesis {
    const struct layout *layout;
    bool single_changes;
    unsigned passes;    /* of a move, of which the last changes nothing; or 1 */
    GArray *invariants; /* struct invariant */
};

/* Every move of the specification, as a formula. */
typedef struct induction {
    struct workbench bench;
    unsigned passes;
    literal has_started;
    struct symbolic *before;
    struct symbolic *after[MOST_PASSES_OF_A_MOVE + 1]; /* so many passes */
} Induction;

/* The invariants are not yet required of it. */
struct induction *induction_new(const struct hypothesis *hypothesis);
void induction_free(struct induction *induction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Induction, induction_free)

literal invariant_holds(const struct invariant *invariant, const struct symbolic *state);
void induction_require(struct induction *induction, const GArray *invariants);
literal induction_may_not_settle(const struct induction *induction);

#endif
