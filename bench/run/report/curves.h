/* Numeric signals as inline SVG: what was observed, inside the band that was expected. */
#ifndef PLCBENCH_RUN_REPORT_CURVES_H
#define PLCBENCH_RUN_REPORT_CURVES_H

#include "base/json.h"
#include <stdio.h>

/* One of a result's `numeric_outputs`, over the whole run. */
void curve_of_run(FILE *stream, const json_t *output);
/* The numbers that have a part in a finding, over the steps of its context. */
void curves_of_finding(FILE *stream, const json_t *result, const json_t *finding);

#endif
