/* An analysis as `analyze` prints it. The comparison may be NULL. */
#ifndef PLCBENCH_PLAN_ANALYZE_SHOW_H
#define PLCBENCH_PLAN_ANALYZE_SHOW_H

#include "plan/analyze/compare.h"

void analysis_print_text(const struct analysis *analysis, const struct program_comparison *against,
                         bool is_verbose);
void analysis_print_json(const struct analysis *analysis, const struct program_comparison *against);

#endif
