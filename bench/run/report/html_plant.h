/* The sections of a report on a run in closed loop. */
#ifndef PLCBENCH_RUN_REPORT_HTML_PLANT_H
#define PLCBENCH_RUN_REPORT_HTML_PLANT_H

#include "base/json.h"

#include <stdio.h>

/* `plant` is that member of a result. */
void html_plant(FILE *stream, const json_t *plant);

#endif
