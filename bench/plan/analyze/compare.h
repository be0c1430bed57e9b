/* Holds an implementation up to its specification, in structure and in behaviour. */
#ifndef PLCBENCH_PLAN_ANALYZE_COMPARE_H
#define PLCBENCH_PLAN_ANALYZE_COMPARE_H

#include "plan/analyze/analysis.h"

typedef struct program_comparison {
    const struct program *implementation;
    GPtrArray *differences; /* strings, on signals, memories, timers and dependencies */
    const char *unchecked;  /* why their behaviour was not compared; NULL if it was */
    bool is_equivalent;
    GPtrArray *witness; /* strings: the steps of a shortest sequence that tells them apart */
} ProgramComparison;

/* The implementation must outlive the result. */
struct program_comparison *comparison_run(const struct analysis *of_spec,
                                          const struct program *implementation);
void comparison_free(struct program_comparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgramComparison, comparison_free)

bool comparison_found_something(const struct program_comparison *comparison);

#endif
