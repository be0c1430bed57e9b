/* Whether two scan programs with the same signals do the same, as far as a short search can tell.
 */
#ifndef PLCBENCH_SPEC_COMPARE_RUNS_H
#define PLCBENCH_SPEC_COMPARE_RUNS_H

#include "spec/program.h"

bool programs_are_identical(const struct program *a, const struct program *b);
/* Plays the same seeded inputs on both. True only if it has seen their settled outputs differ. */
bool programs_are_seen_to_differ(const struct program *a, const struct program *b);

#endif
