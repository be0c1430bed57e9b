/* An operator who presses buttons as a seed decides, for a run in closed loop. */
#ifndef PLCBENCH_RUN_EXECUTE_PRESSES_H
#define PLCBENCH_RUN_EXECUTE_PRESSES_H

#include "run/config/bench.h"
#include "spec/plant/plant.h"

#define DEFAULT_LOOP_DURATION MINUTE
#define SHORTEST_LOOP_DURATION (100 * MILLISECOND)
#define LONGEST_LOOP_DURATION (7 * DAY)

/* The plant is numbered like the bench. The sequence checks no output. */
struct sequence *presses_make(const struct plant *plant, const struct bench *bench, nanos duration,
                              uint32_t seed, struct error *error);

#endif
