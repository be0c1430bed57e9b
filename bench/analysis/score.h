/* How many of a specification's single faults a sequence catches. */
#ifndef PLCBENCH_ANALYSIS_SCORE_H
#define PLCBENCH_ANALYSIS_SCORE_H

#include "base/json.h"
#include "run/bench.h"
#include "sequence/sequence.h"
#include "spec/program.h"

/*
 * The counts of `faults`, `caught` and `equivalent`, and the `survivors` in words. The sequence
 * must pass on the specification itself.
 */
json_t *score_sequence(const struct program *program, const struct sequence *sequence,
                       const struct timing *timing, struct error *error);
void score_print(const json_t *score, FILE *stream);

#endif
