/* Generates a sequence for a bench, with its header, and rehearses it. */
#ifndef PLCBENCH_RUN_EXECUTE_GENERATION_H
#define PLCBENCH_RUN_EXECUTE_GENERATION_H

#include "base/source.h"
#include "plan/generate/options.h"
#include "run/config/bench.h"

/* Refuses a bench that lacks one of the specification's signals, or has it as another kind. */
bool generation_check_signals(const struct program *program, const struct bench *bench,
                              struct error *error);

/*
 * Asks for what this bench can play and judge. `signals` must be empty; it gets the program's, as
 * the bench has them, and must outlive the options.
 */
bool generation_fit_bench(struct generation_options *options, const struct program *program,
                          const struct bench *bench, struct signals *signals, struct error *error);

/* The sources are the program's, and the plant's or NULL. As generate() otherwise. */
struct sequence *generation_carry_out(const struct program *program, const struct source *source,
                                      const struct source *plant_source,
                                      const struct generation_options *options,
                                      struct generation_facts *facts, struct error *error);

#endif
