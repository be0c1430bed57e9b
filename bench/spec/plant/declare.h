/* Gives an automaton's states and variables their slots and their names. */
#ifndef PLCBENCH_SPEC_PLANT_DECLARE_H
#define PLCBENCH_SPEC_PLANT_DECLARE_H

#include "spec/plant/draft.h"
#include "spec/plant/plant.h"

/* Appends the automaton and its variables to the plant, and their full names to the scope. */
bool declare_automaton(struct plant *plant, const struct draft *draft, struct scope *scope,
                       struct error *error);

#endif
