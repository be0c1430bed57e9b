/* Prints an analysis to standard output. */
#ifndef PLCBENCH_PLAN_VERIFY_SHOW_H
#define PLCBENCH_PLAN_VERIFY_SHOW_H

#include "plan/verify/loop_analysis.h"

/* `saved` is the file that its stories went to, or NULL. */
void loop_analysis_print_text(const struct loop_analysis *analysis, const char *saved);
void loop_analysis_print_json(const struct loop_analysis *analysis, const GPtrArray *warnings);

#endif
