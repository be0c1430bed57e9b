/*
 * A family is a few faults that differ only in the Boolean name that they bring in, or else a
 * single fault. One formula stands for all its members, and the solver picks among them.
 */
#ifndef PLCBENCH_PLAN_PROVE_FAMILY_H
#define PLCBENCH_PLAN_PROVE_FAMILY_H

#include "plan/prove/symbolic.h"
#include "spec/faults/fault.h"

enum {
    LARGEST_FAMILY = 128
};

struct family {
    size_t count;
    const struct fault *members[LARGEST_FAMILY];
};

/* False if it does not belong, or there is no room. An empty family takes any fault. */
bool family_admit(struct family *family, const struct program *program, const struct fault *fault);

/* Compares two faults so that families lie together, in the order of the program. */
int family_order(const struct fault *a, const struct fault *b);

typedef struct family_mutant {
    const struct family *family;
    struct circuit *circuit;
    struct program *program;
    literal is_picked[LARGEST_FAMILY]; /* at most one holds */
    literal any_is_picked;
} FamilyMutant;

/* The family must outlive it. */
struct family_mutant *family_mutant_new(const struct workbench *bench, const struct family *family);
void family_mutant_free(struct family_mutant *mutant);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FamilyMutant, family_mutant_free)

void family_mutant_pass(const struct family_mutant *mutant, struct symbolic *state);
/* Asks whether the literal can hold of some member. The second then says which. */
enum answer family_mutant_ask(const struct family_mutant *mutant, literal asked,
                              int most_conflicts);
size_t family_mutant_picked(const struct family_mutant *mutant);

#endif
