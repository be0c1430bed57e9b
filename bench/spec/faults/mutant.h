/* A program with a fault in it. */
#ifndef PLCBENCH_SPEC_FAULTS_MUTANT_H
#define PLCBENCH_SPEC_FAULTS_MUTANT_H

#include "spec/faults/fault.h"

/* Boolean slots beyond the program's own: one for an edit, and one to stand for any name. */
enum {
    SPARE_FOR_AN_EDIT,
    SPARE_FOR_A_NAME,
    SPARE_SLOTS,
};

/* An instruction is put in before the one at `at`, or that one is taken out. */
struct edit {
    uint32_t at;
    bool removes;
    struct instruction instruction; /* an OP_CONSTANT gives `constant`, whatever its b */
    uint64_t constant;
};

/* Appends a `struct edit` for each thing that the fault changes, in the order of the program. */
void mutant_edits(const struct program *program, const struct fault *fault, GArray *edits);

/* It borrows all but its instructions, constants and timers, and its sites do not fit it. */
typedef struct program Mutant;
struct program *mutant_new(const struct program *program, const struct fault *fault);
void mutant_free(struct program *mutant);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Mutant, mutant_free)

#endif
