/* Tries actions on the specification and on one mutant, in real time, without adding them to the
 * plan. */
#ifndef PLCBENCH_PLAN_SEARCH_TRIAL_H
#define PLCBENCH_PLAN_SEARCH_TRIAL_H

#include "plan/prove/family.h"
#include "plan/search/search.h"
#include "plan/simulate/follow.h"

/* A path is wanted that shows a fault, or else that leads to a situation of some kind. */
struct goal {
    const struct fault *fault;
    const uint64_t *row; /* where its mutant stands at the end of the plan */
    /* The fault, and others whose mutants stand there too. A path may show any of them instead. */
    const struct family *family;
    bool (*is_reached)(const struct situation *situation, const void *context);
    const void *context;
};

enum origins {
    FROM_HERE = 1,
    FROM_POWER_UP = 2,
    FROM_EITHER = FROM_HERE | FROM_POWER_UP,
};

struct reach {
    enum origins origins;
    const GArray *inputs; /* uint32_t: those that may change */
    nanos longest_wait;
    bool may_start_timers; /* at power-up */
    bool leaps;            /* a formula's action may change many inputs, one step for each */
    size_t extent;         /* how many situations are looked at, or how many actions ahead */
};

typedef struct trial {
    struct search *search;
    const struct goal *goal;
    const struct reach *reach;
    struct situation situation;
    uint64_t *row;
} Trial;

/* It stands at the end of the plan, and has the search's batch until it is freed. */
struct trial *trial_new(struct search *search, const struct goal *goal, const struct reach *reach);
void trial_free(struct trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trial, trial_free)

/* Whether a path can go on from the end of the plan. */
bool trial_can_go_on(const struct trial *trial);

enum trial_result {
    TRIAL_REFUSED, /* the trial is then spoilt, until its situation and row are set again */
    TRIAL_GOES_ON,
    TRIAL_SUCCEEDS, /* and the segment could end there */
};

enum trial_result trial_take(struct trial *trial, struct action action);

/* The waits that could matter now, the shortest first. Gives how many. */
enum {
    MOST_WAITS = 4
};
size_t trial_list_waits(const struct trial *trial, struct action waits[MOST_WAITS]);

/* A hash of how the mutant differs from the specification, in state and in time; 0 if it does not.
 */
uint64_t trial_divergence(const struct trial *trial);
/* Whether a retentive timer has run long enough for it to show, and is still running. */
bool trial_has_dwelt(const struct trial *trial);

#endif
