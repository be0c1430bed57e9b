/* Holds a sequence up to a specification. */
#ifndef PLCBENCH_ANALYSIS_REPLAY_H
#define PLCBENCH_ANALYSIS_REPLAY_H

#include "base/json.h"
#include "run/bench.h"
#include "sequence/sequence.h"
#include "spec/program.h"

/*
 * Adds to `report` the number of `wrong_steps`, the first `problems` in words, and the `couples`
 * and how many are `covered` (null if the specification is too big to tell).
 */
bool replay_check(const struct program *program, const struct sequence *sequence,
                  const struct timing *timing, json_t *report, struct error *error);

#endif
