/* Compiles a plant's automata and components into its `motion`. */
#ifndef PLCBENCH_SPEC_PLANT_AUTOMATA_H
#define PLCBENCH_SPEC_PLANT_AUTOMATA_H

#include "spec/expression/scope.h"
#include "spec/plant/library.h"
#include "spec/plant/plant.h"

/* The scope is the motion's, with the signals. It gains each "rod.Out" and "tank.level". */
bool automata_compile(struct plant *plant, const struct plant_files *files, struct scope *scope,
                      struct error *error);

#endif
