/*
 * The strongest test that fits a budget of rack time. First come steps for the modelled faults,
 * the basic ones and those that need no long wait before the others. That stage does not depend on
 * the budget, which only cuts it short. The transitions follow, and then walks.
 */
#ifndef PLCBENCH_PLAN_GENERATE_BUDGET_H
#define PLCBENCH_PLAN_GENERATE_BUDGET_H

#include "plan/generate/options.h"

/* The sequence may have no steps. */
struct sequence *budget_generate(const struct program *program,
                                 const struct generation_options *options,
                                 struct generation_facts *facts, struct error *error);

/* What its search is asked for. */
struct search_settings budget_search_settings(const struct program *program,
                                              const struct generation_options *options);

#endif
