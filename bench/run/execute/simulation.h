/* A simulated PLC, made from a specification and the options that describe it. */
#ifndef PLCBENCH_RUN_EXECUTE_SIMULATION_H
#define PLCBENCH_RUN_EXECUTE_SIMULATION_H

#include "spec/formats/read.h"
#include "spec/simulator.h"

/* As typed; NULL where the default holds. */
struct simulation_options {
    char *scan;
    char *delay;
    char *skew;
    char **faults;
    struct spec_choice choice;
};

void simulation_options_clear(struct simulation_options *options);
bool simulation_options_given(const struct simulation_options *options);

struct simulation {
    struct program *program;
    struct simulator *simulator;
};

/* Clear it afterwards, even if this fails. */
bool simulation_load(struct simulation *simulation, const struct source *spec,
                     const struct simulation_options *options, nanos now, struct error *error);
void simulation_clear(struct simulation *simulation);

#endif
