/* What a run has seen, as a trace: every step that it played, from each initialisation on. */
#ifndef PLCBENCH_DIAGNOSE_SUSPECTS_HISTORY_H
#define PLCBENCH_DIAGNOSE_SUSPECTS_HISTORY_H

#include "plan/simulate/follow.h"
#include "run/record/record.h"

/* Its own stretch in the trace checks nothing, and nor do any after it until the next start. */
struct failure {
    size_t finding;
    uint32_t start; /* the stretch of the initialisation before it */
    uint32_t stretch;
    uint32_t expected; /* these two are numbered by the trace */
    uint32_t observed;
    nanos observed_at;
    bool was_right_first;
    bool is_of_time; /* no input had just changed */
    nanos right_at;  /* when it was surely still right; 0 if that is not known */
    uint32_t missed; /* as `expected`, of the wrong outputs alone */
};

typedef struct history {
    struct trace *trace;
    GArray *failures; /* in the order of the run; only the first few of each finding */
} History;

/* The specification must outlive it. */
struct history *history_read(const struct record *record, const struct program *specification,
                             struct error *error);
void history_free(struct history *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(History, history_free)

static inline const struct failure *history_failure(const struct history *history, size_t index)
{
    return &g_array_index(history->failures, struct failure, index);
}

/* The follower stands just before the failure's stretch. Gives the lanes that do as the PLC did in
 * it. */
uint64_t history_lanes_alike(const struct failure *failure, struct follower *follower);
/* Takes the specification itself, in lane 0, up to the moment of the failure. Gives whether it does
 * as the PLC did. */
bool history_replay(const struct history *history, const struct failure *failure,
                    struct batch *batch);

#endif
