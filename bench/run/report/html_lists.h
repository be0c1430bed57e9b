/* Lists of segments or runs, which may be too long to show whole. */
#ifndef PLCBENCH_RUN_REPORT_HTML_LISTS_H
#define PLCBENCH_RUN_REPORT_HTML_LISTS_H

#include "base/json.h"

#include <stdio.h>

enum {
    MOST_LISTED_ROWS = 500
};

/* In a long list, only the rows that did not pass are worth their room. It counts those. */
bool html_is_listed(const json_t *rows, size_t index, size_t *listed);
/* Closes the table, and says how many rows were left out. */
void html_end_list(FILE *stream, const json_t *rows, size_t listed);

void html_segments(FILE *stream, const json_t *segments);
/* Whether a run's list of segments says all that its list of cases would. */
bool html_has_only_segments(const json_t *result);

#endif
