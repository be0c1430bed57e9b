#include "plan/forecast/plan.h"

#include <string.h>

struct plan *plan_new(const struct planning *planning, nanos reset_time)
{
    struct plan *plan = g_new0(struct plan, 1);
    plan->planning = planning;
    plan->reset_time = reset_time;
    plan->actions = TABLE_OF(struct planned_action);
    return plan;
}

void plan_free(struct plan *plan)
{
    if (!plan)
        return;
    table_clear(&plan->actions);
    g_free(plan);
}

static void record(struct plan *plan, struct action action, const char *label,
                   const struct situation *after, const struct passage *passage)
{
    struct trace *trace = plan->planning->trace;
    bool is_quiet =
        action.kind == STRETCH_START ? !situation_depends_on_age(after) : situation_is_quiet(after);
    struct planned_action planned = {action, (uint32_t)trace->stretches.count,
                                     is_quiet ? after->state : NO_STATE, label};
    for (size_t i = 0; i < passage->count; i++)
        trace_append(trace, &passage->stretches[i]);
    trace->is_exhausted |= !table_append(&plan->actions, &planned, &trace->exhaustion);
    situation_copy(&plan->situation, after);
}

/* A segment with no timers needs no closing stay: the bench watches its last step that long anyway.
 */
static bool close_segment(struct plan *plan)
{
    struct action closing = forecast_closing(plan->planning);
    struct situation closed;
    struct passage passage;
    situation_copy(&closed, &plan->situation);
    if (!forecast_take(plan->planning, &closed, closing, &passage))
        return false;
    plan->before_segment += closed.now;
    if (closed.has_used_timers)
        record(plan, closing, NULL, &closed, &passage);
    return true;
}

static const char *new_failure(const struct plan *plan, struct action action)
{
    const struct plant_states *plant = plan->planning->plant;
    return plant && plant_states_failure(plant, plan->situation.plant) == NO_FAILURE
               ? plant_states_describe_failure(plant, action.plant)
               : NULL;
}

bool plan_add(struct plan *plan, struct action action, const char *purpose)
{
    bool starts = action.kind == STRETCH_START;
    struct situation after;
    struct passage passage;
    situation_copy(&after, &plan->situation);
    if ((!starts && !plan_has_begun(plan)) ||
        !forecast_take(plan->planning, &after, action, &passage) ||
        (starts && plan_has_begun(plan) && !close_segment(plan)))
        return false;
    plan->before_segment += starts ? plan->reset_time : 0;
    const char *failure = new_failure(plan, action);
    record(plan, action, starts ? plan->stage : failure ? failure : purpose, &after, &passage);
    return true;
}

bool plan_commit(struct plan *plan, nanos longest)
{
    nanos length =
        plan_has_begun(plan) ? forecast_closed_length(plan->planning, &plan->situation) : 0;
    if (length == FOREVER || plan->before_segment + length > longest)
        return false;
    plan->committed.actions = plan->actions.count;
    plan->committed.stretches = plan->planning->trace->stretches.count;
    plan->committed.before_segment = plan->before_segment;
    plan->committed.length = plan->before_segment + length;
    situation_copy(&plan->committed.situation, &plan->situation);
    return true;
}

void plan_rewind(struct plan *plan, const struct plan_mark *mark)
{
    if (mark != &plan->committed)
        plan->committed = *mark;
    plan->actions.count = mark->actions;
    plan->planning->trace->stretches.count = mark->stretches;
    plan->before_segment = mark->before_segment;
    situation_copy(&plan->situation, &mark->situation);
}

void plan_close(struct plan *plan)
{
    plan_rewind(plan, &plan->committed);
    if (plan_has_begun(plan))
        close_segment(plan);
}

bool plan_depends_on_age(const struct plan *plan)
{
    for (size_t i = 0; i < plan->actions.count; i++) {
        if (plan_action(plan, i)->action.kind == STRETCH_START &&
            plan_action(plan, i)->quiet_state == NO_STATE)
            return true;
    }
    return false;
}
