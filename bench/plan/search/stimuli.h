/*
 * The values that each input is tried at. A number is tried on both sides of each threshold, but
 * never so close that a correct PLC's rounding could put it on the other.
 */
#ifndef PLCBENCH_PLAN_SEARCH_STIMULI_H
#define PLCBENCH_PLAN_SEARCH_STIMULI_H

#include "plan/simulate/batch.h"

typedef struct stimuli Stimuli;

/* The signals must outlive them. The batch is only borrowed, to find the thresholds with. */
struct stimuli *stimuli_new(struct batch *batch, const struct signals *signals, GRand *chance);
void stimuli_free(struct stimuli *stimuli);

/* Doubles, the most telling first. There is at least one. */
const GArray *stimuli_values(const struct stimuli *stimuli, size_t input);
/* One of those, or now and then any other that is safe. */
double stimuli_pick(const struct stimuli *stimuli, size_t input, GRand *chance);
/* Moves a value to the nearest that can be applied. False if that is too close to a threshold. */
bool stimuli_admit(const struct stimuli *stimuli, size_t input, double *value);
double stimuli_nearest(const struct stimuli *stimuli, size_t input, double value);

#endif
