/* Boolean formulas, built gate by gate into the SAT solver CaDiCaL. Equal gates are made once. */
#ifndef PLCBENCH_PLAN_PROVE_CIRCUIT_H
#define PLCBENCH_PLAN_PROVE_CIRCUIT_H

#include "base/key_set.h"

/* A negative one is the negation. */
typedef int literal;

enum {
    LITERAL_TRUE = 1,
    LITERAL_FALSE = -1,
};

enum answer {
    ANSWER_UNKNOWN,
    ANSWER_POSSIBLE,
    ANSWER_IMPOSSIBLE,
};

typedef struct circuit Circuit;

struct circuit *circuit_new(void);
void circuit_free(struct circuit *circuit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Circuit, circuit_free)

/* The solver tries it false first. */
literal circuit_unknown(struct circuit *circuit);
literal circuit_and(struct circuit *circuit, literal a, literal b);
literal circuit_or(struct circuit *circuit, literal a, literal b);
literal circuit_xor(struct circuit *circuit, literal a, literal b);

/* From now on, one of the two holds. */
void circuit_require_either(struct circuit *circuit, literal a, literal b);
/* Requires that `next` and `any_before` do not both hold, and gives whether either does. */
literal circuit_at_most_one(struct circuit *circuit, literal any_before, literal next);

/* These hold for the next question only: a literal, and at least one of a list. */
void circuit_suppose(struct circuit *circuit, literal supposed);
void circuit_suppose_any(struct circuit *circuit, const literal *literals, size_t count);
/* It gives up after so many conflicts, so the same questions always get the same answers. */
enum answer circuit_ask(struct circuit *circuit, int most_conflicts);
/* After ANSWER_POSSIBLE, and before anything is added. */
bool circuit_holds(const struct circuit *circuit, literal asked);

size_t circuit_size(const struct circuit *circuit);
/* Its effort since this was last asked, in the units of a batch's. */
uint64_t circuit_take_work(struct circuit *circuit);

#endif
