/* What changed between two runs, or two campaigns. */
#ifndef PLCBENCH_AFTERMATH_DIFF_H
#define PLCBENCH_AFTERMATH_DIFF_H

#include "base/json.h"

/*
 * An object with `regression`, and lists of sentences: `new`, `fixed`, `unchanged` and
 * `not_retested` failures, `slower` responses, changed `verdicts`, and other `differences`.
 */
json_t *diff_folders(const char *before, const char *after, struct error *error);
void diff_print(const json_t *diff);

#endif
