/* The sections of a report that make a pass worth signing. Each is left out if it would be empty.
 */
#ifndef PLCBENCH_RUN_REPORT_HTML_ACCEPTANCE_H
#define PLCBENCH_RUN_REPORT_HTML_ACCEPTANCE_H

#include "base/json.h"
#include <stdio.h>

void html_fault_score(FILE *stream, const json_t *result);
/* For a campaign, it takes those of all its runs. */
void html_requirements(FILE *stream, const json_t *result);
void html_cases(FILE *stream, const json_t *result);
void html_timers(FILE *stream, const json_t *result);

#endif
