/* Draws a plant's states and signals over time, as inline SVG. */
#ifndef PLCBENCH_RUN_REPORT_TRACKS_H
#define PLCBENCH_RUN_REPORT_TRACKS_H

#include "base/json.h"

#include <stdio.h>

/* `timeline` is that member of a result's `plant`. */
void tracks_draw(FILE *stream, const json_t *timeline);

#endif
