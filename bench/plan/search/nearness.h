/* Which inputs lie nearest to a fault along the wiring of a program, and so are tried first. */
#ifndef PLCBENCH_PLAN_SEARCH_NEARNESS_H
#define PLCBENCH_PLAN_SEARCH_NEARNESS_H

#include "spec/faults/fault.h"

typedef struct nearness Nearness;

/* The program must outlive it. */
struct nearness *nearness_new(const struct program *program);
void nearness_free(struct nearness *nearness);

/*
 * A new array of uint32_t: the inputs that are connected to the fault at all, the nearest first.
 * With NULL, all that anything reads.
 */
GArray *nearness_of_inputs(const struct nearness *nearness, const struct fault *fault);

#endif
