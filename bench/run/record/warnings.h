/* The warnings that only playing can give. Each function returns or appends new strings. */
#ifndef PLCBENCH_RUN_RECORD_WARNINGS_H
#define PLCBENCH_RUN_RECORD_WARNINGS_H

#include "run/record/record.h"

/* NULL if the period can be met. */
char *warning_of_pace(const struct pace *pace, const struct timing *timing);
/* Those that add up over the run, and so are given at its end. */
void warnings_of_steps(const struct record *record, GPtrArray *warnings);
/* All that the run has given so far. */
void warnings_of_run(const struct record *record, GPtrArray *warnings);

#endif
