/* Writing HTML and XML in which users' text stays text. */
#ifndef PLCBENCH_RUN_REPORT_MARKUP_H
#define PLCBENCH_RUN_REPORT_MARKUP_H

#include "base/json.h"

#include <stdio.h>

/* Like fprintf(), but every argument is escaped, and cannot hold a control character. */
void markup(FILE *stream, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A new string: "open_gate: expected 0, observed 1; ..." for a finding of a result. */
char *markup_signals_text(const json_t *finding);
/* A new array with a line for each of a result's interruptions. */
json_t *markup_interruptions(const json_t *result);
/* Likewise for each of its devices. */
json_t *markup_devices(const json_t *result);
/* Likewise a line for each equation that drives a finding's outputs, and for each of its suspects.
 */
json_t *markup_equations(const json_t *finding);
json_t *markup_suspects(const json_t *finding);

#endif
