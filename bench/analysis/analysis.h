/* All that `analyze` says of a specification, as the JSON object that it prints. */
#ifndef PLCBENCH_ANALYSIS_ANALYSIS_H
#define PLCBENCH_ANALYSIS_ANALYSIS_H

#include "base/json.h"
#include "generate/options.h"
#include "spec/program.h"

/* Long lists hold only this many examples. */
enum {
    MOST_EXAMPLES = 20
};

json_t *analysis_run(const struct program *program, struct error *error);

/* Adds `against`: how an implementation differs, in structure and in behaviour. */
void analysis_compare(json_t *analysis, const struct program *spec,
                      const struct program *implementation);

/* Whether it shows something wrong: a loop, a violation, an unreachable step, a dead end, a
 * difference. */
bool analysis_found_something(const json_t *analysis);
void analysis_print(const json_t *analysis);

#endif
