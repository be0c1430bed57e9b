/* An automaton as it is written, in the plant file or as an instance of a component. */
#ifndef PLCBENCH_SPEC_PLANT_DRAFT_H
#define PLCBENCH_SPEC_PLANT_DRAFT_H

#include "spec/expression/scope.h"
#include "spec/plant/library.h"

struct draft {
    const struct node *name;
    const struct node *body;     /* with `initial`, `variables` and `transitions` */
    const struct node *instance; /* of a component; else NULL */
};

/* Appends a `struct draft` for each of `automata` and of `components`. */
bool drafts_list(const struct plant_files *files, GArray *drafts, struct error *error);

/* The name of its first state. */
const struct node *draft_initial(const struct draft *draft);

/*
 * What its body may name, apart from its variables: all that the plant has, or of a component just
 * its parameters. The second leaves out what is not constant, and appends no instructions that
 * matter.
 */
struct scope *draft_scope(const struct draft *draft, const struct scope *plant,
                          struct error *error);
struct scope *draft_constants(const struct draft *draft, const struct scope *plant);

/* Says which instance an error in a component's own file is about. Evaluates to false. */
bool draft_blame(const struct draft *draft, struct error *error);

#endif
