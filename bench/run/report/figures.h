/* The pictures of the HTML report, as inline SVG. */
#ifndef PLCBENCH_RUN_REPORT_FIGURES_H
#define PLCBENCH_RUN_REPORT_FIGURES_H

#include "base/json.h"

#include <stdio.h>

/* Inputs, and expected and observed outputs, over the `context` of one of a result's findings. */
void figure_timing_diagram(FILE *stream, const json_t *result, const json_t *finding);
/* Bins of [from, to, count], in microseconds. */
void figure_histogram(FILE *stream, const char *title, const json_t *bins);

#endif
