/* From a specification to a test sequence. The same input always gives the same sequence. */
#ifndef PLCBENCH_PLAN_GENERATE_GENERATE_H
#define PLCBENCH_PLAN_GENERATE_GENERATE_H

#include "plan/generate/options.h"
#include "spec/program.h"

/* Refuses a test in which no output would change, and then fills the facts too. */
struct sequence *generate(const struct program *program, const struct generation_options *options,
                          struct generation_facts *facts, struct error *error);

/*
 * What the sequence's header and the summary say: lines such as "coverage: ..." and "assumes: ...".
 * The reader's notices and the facts' warnings come last. No line names a folder.
 */
GPtrArray *generate_describe(const struct program *program,
                             const struct generation_options *options,
                             const struct generation_facts *facts, const struct sequence *sequence);

#endif
