/* Finds the single faults that explain one failure, fit every pass, and explain most of the other
 * failures. */
#ifndef PLCBENCH_DIAGNOSE_SUSPECTS_CAUSES_H
#define PLCBENCH_DIAGNOSE_SUSPECTS_CAUSES_H

#include "diagnose/suspects/history.h"
#include "spec/faults/fault.h"

typedef struct common_cause {
    GArray *faults;  /* struct fault: the likeliest in each rung that has any, the likeliest rung
                        first */
    bool *explained; /* for each of the history's failures */
} CommonCause;

/* It has no faults if none explains that failure. Only those that are `open` count. */
struct common_cause *cause_find(const struct layout *layout, const struct history *history,
                                size_t failure, const bool *open, struct error *error);
void cause_free(struct common_cause *cause);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CommonCause, cause_free)

#endif
