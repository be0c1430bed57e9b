/* The actions that have been decided on. Their stretches are those of the reference's trace. */
#ifndef PLCBENCH_PLAN_FORECAST_PLAN_H
#define PLCBENCH_PLAN_FORECAST_PLAN_H

#include "plan/forecast/forecast.h"

#define NO_STATE UINT32_MAX

struct planned_action {
    struct action action;
    uint32_t first_stretch;
    uint32_t quiet_state; /* that it leads to; NO_STATE if a timer may be running */
    const char *label;    /* the stage that a start begins, or another action's purpose; or NULL */
};

/* A place where the plan could end, and that it can be taken back to. */
struct plan_mark {
    size_t actions;
    size_t stretches;
    nanos before_segment; /* the rack time up to the latest segment's first step */
    nanos length;         /* all of it, if the plan ends here */
    struct situation situation;
};

typedef struct plan {
    const struct planning *planning;
    nanos reset_time;
    const char *stage; /* what the next segment is named after */
    struct table actions;
    struct situation situation; /* after the last action */
    nanos before_segment;
    struct plan_mark committed;
} Plan;

struct plan *plan_new(const struct planning *planning, nanos reset_time);
void plan_free(struct plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plan, plan_free)

static inline bool plan_has_begun(const struct plan *plan)
{
    return plan->actions.count > 0;
}

static inline const struct planned_action *plan_action(const struct plan *plan, size_t index)
{
    return &TABLE_AT(&plan->actions, struct planned_action, index);
}

/*
 * False if it cannot be taken, and then changes nothing. A start closes the segment before it. The
 * purpose may be NULL, and must outlive the plan.
 */
bool plan_add(struct plan *plan, struct action action, const char *purpose);
/* Moves `committed` up to here, if the plan could end here within so much rack time. */
bool plan_commit(struct plan *plan, nanos longest);
/* Forgets all that came after the mark, which becomes the committed one. */
void plan_rewind(struct plan *plan, const struct plan_mark *mark);
/* Ends the last segment where it was committed. Nothing may be added afterwards. */
void plan_close(struct plan *plan);

/* Whether a timer runs from power-up in some segment. */
bool plan_depends_on_age(const struct plan *plan);

#endif
