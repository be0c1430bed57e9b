/* The single faults that someone might make in programming a specification. */
#ifndef PLCBENCH_SPEC_MUTANTS_H
#define PLCBENCH_SPEC_MUTANTS_H

#include "spec/program.h"

enum fault_kind {
    FAULT_NEGATED,
    FAULT_LEFT_DROPPED,
    FAULT_RIGHT_DROPPED,
    FAULT_OTHER_OPCODE, /* AND for OR, the other priority, another kind of timer */
    FAULT_OTHER_DELAY,
    FAULT_WRONG_TARGET,
    FAULT_NO_ACTION,
};

struct fault {
    enum fault_kind kind;
    size_t site;
    enum opcode opcode; /* FAULT_OTHER_OPCODE */
    nanos delay;        /* FAULT_OTHER_DELAY */
    size_t entry_site;  /* FAULT_WRONG_TARGET */
};

const struct site *fault_site(const struct program *program, size_t index);

/* An array of `struct fault`. */
GArray *faults_list(const struct program *program);
/* A new string: "spec.yaml:6:12: in AAD, 'TEMP' is dropped". */
char *fault_describe(const struct program *program, const struct fault *fault);

/*
 * The program with a fault in it. It shares all but its instructions and timers with the original.
 */
typedef struct program Mutant;
struct program *mutant_new(const struct program *program, const struct fault *fault);
void mutant_free(struct program *mutant);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Mutant, mutant_free)

#endif
