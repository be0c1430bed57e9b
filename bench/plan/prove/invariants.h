/* Finds what always holds of a program, such as that two of its steps are never both active. */
#ifndef PLCBENCH_PLAN_PROVE_INVARIANTS_H
#define PLCBENCH_PLAN_PROVE_INVARIANTS_H

#include "plan/prove/induction.h"
#include "plan/simulate/trace.h"

/*
 * Guesses invariants from the states that the trace leads through, which may be none. Gives the
 * hypothesis those that induction bears out, and the passes that a move needs. Returns its work.
 */
uint64_t invariants_find(struct hypothesis *hypothesis, const struct trace *trace);

#endif
