/* Explains a run's failures by the faults of its specification that predict all that was seen. */
#ifndef PLCBENCH_DIAGNOSE_SUSPECTS_SUSPECTS_H
#define PLCBENCH_DIAGNOSE_SUSPECTS_SUSPECTS_H

#include "run/record/record.h"
#include "spec/program.h"

/* Refuses a specification that could not explain this sequence, since their signals differ. */
bool suspects_check_signals(const struct program *specification, const struct sequence *sequence,
                            struct error *error);

/* It reads the run's log. */
struct diagnosis *suspects_find(const struct record *record, const struct program *specification,
                                struct error *error);

#endif
