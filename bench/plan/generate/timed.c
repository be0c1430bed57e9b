#include "plan/generate/timed.h"

#include "base/memory.h"
#include "base/texts.h"
#include "plan/forecast/plan_rows.h"
#include "plan/generate/behind_waits.h"
#include "plan/generate/untimed.h"
#include "plan/search/explore.h"
#include "plan/search/timer_tests.h"
#include "spec/faults/model.h"

enum {
    MOST_RETURNS = 16, /* to states behind a wait */
    EXTENT_OF_A_WAY = 20000,
    SPARE_PASSES = 3,
};

struct planner {
    const struct machine *machine;
    const struct generation_options *options;
    struct search *search;
    struct behind_waits behind;
    struct generation_facts *facts;
    bool has_failed;
    struct error *error;
};

static uint32_t inputs_of(const struct planner *planner, uint32_t combination)
{
    return trace_number_inputs(planner->search->trace, &(struct values){.bits = {{combination}}});
}

static bool take(struct planner *planner, struct action action)
{
    struct plan *plan = planner->search->plan;
    if (planner->has_failed || !plan_add(plan, action, NULL))
        return false;
    if (plan_commit(plan, FOREVER))
        return true;
    plan_rewind(plan, &plan->committed);
    return false;
}

static bool catch_up(struct planner *planner)
{
    planner->has_failed =
        planner->has_failed || !behind_waits_catch_up(&planner->behind, planner->error);
    return !planner->has_failed && plan_has_begun(planner->search->plan);
}

/* A round loses nothing that a wait has gained, so it can follow any path. */
static void make_round(void *context)
{
    struct planner *planner = context;
    g_auto(Table) combinations = TABLE_OF(uint32_t);
    if (catch_up(planner))
        planner->has_failed =
            !behind_waits_plan_round(&planner->behind, &combinations, planner->error);
    for (size_t i = 0; i < combinations.count; i++)
        take(planner, action_write(inputs_of(planner, TABLE_AT(&combinations, uint32_t, i))));
}

/* These may have no way back, so they are kept for when nothing else is wanted here. */
static void take_exits(void *context)
{
    struct planner *planner = context;
    uint32_t inputs = 0;
    while (catch_up(planner) &&
           behind_waits_find_exit(&planner->behind, &planner->search->plan->situation, &inputs) &&
           take(planner, action_write(inputs)))
        make_round(planner);
}

static bool go_to(struct planner *planner, struct goal goal)
{
    struct search *search = planner->search;
    g_autoptr(GArray) inputs = nearness_of_inputs(search->nearness, NULL);
    g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(struct action));
    struct reach reach = {planner->options->from_rest ? FROM_HERE : FROM_EITHER, inputs, FOREVER,
                          !search->has_quiet_start, .extent = EXTENT_OF_A_WAY};
    if (planner->has_failed || !explore_for_path(search, &goal, &reach, SHORTEST_FIRST, path))
        return false;
    if (path->len > 0)
        search_take_path(search, path, NULL);
    return true;
}

/* A copy of the machine in which no move may start a timer. It owns `initial` and `next`. */
static bool forbid_waiting(const struct machine *machine, struct machine *quiet,
                           struct error *error)
{
    g_autofree bool *is_quiet = memory_take(machine_state_count(machine), sizeof(bool), error);
    *quiet = *machine;
    quiet->expiries = TABLE_OF(struct expiry);
    quiet->next = TABLE_OF(uint32_t);
    quiet->initial = memory_take(machine->combinations, sizeof(uint32_t), error);
    if (!is_quiet || !quiet->initial || !table_extend(&quiet->next, machine->next.count, error))
        return false;
    for (uint32_t state = 0; state < machine_state_count(machine); state++)
        is_quiet[state] = machine_running(machine, state) == 0;
    for (uint32_t i = 0; i < machine->combinations; i++)
        quiet->initial[i] = is_state(machine->initial[i]) && is_quiet[machine->initial[i]]
                                ? machine->initial[i]
                                : NOT_ALLOWED;
    for (uint32_t couple = 0; couple < machine->next.count; couple++) {
        uint32_t next = machine_next(machine, couple);
        TABLE_AT(&quiet->next, uint32_t, couple) =
            is_state(next) && is_quiet[next] ? next : NOT_ALLOWED;
    }
    return true;
}

static bool is_at(const struct situation *situation, const void *place)
{
    return situation->state == ((const struct situation *)place)->state &&
           situation->inputs == ((const struct situation *)place)->inputs;
}

/* A PLC that is started from rest may have no reset, so a way back is worth waiting for. */
static bool return_to_rest(struct planner *planner, uint32_t inputs)
{
    const struct search *search = planner->search;
    struct situation rest = {.state = reference_settle(search->planning.reference, POWER_UP,
                                                       &(struct cause){.inputs = inputs})
                                          .next,
                             .inputs = inputs};
    return planner->options->from_rest && plan_has_begun(search->plan) &&
           (is_at(&search->plan->situation, &rest) ||
            go_to(planner, (struct goal){.is_reached = is_at, .context = &rest}));
}

static void cover_without_waiting(struct planner *planner, uint32_t start)
{
    struct generation_options options = *planner->options;
    options.method = METHOD_SIC;
    /* What cannot be undone is left until the timers have been tested. */
    if (options.restarts == RESTARTS_NONE && planner->machine->program->timers->len > 0)
        options.restarts = RESTARTS_NONE_EARLY;
    struct machine quiet;
    g_autoptr(Sequence) steps = sequence_new_for(&planner->machine->program->signals);
    planner->has_failed =
        !forbid_waiting(planner->machine, &quiet, planner->error) ||
        !untimed_generate(&quiet, &options, start, steps, planner->facts, planner->error);
    g_free(quiet.initial);
    table_clear(&quiet.next);
    for (size_t i = 0; !planner->has_failed && i < steps->step_count; i++) {
        uint32_t inputs = inputs_of(planner, (uint32_t)sequence_step(steps, i).inputs.word[0]);
        bool is_first = sequence_segment(steps, sequence_segment_of(steps, i))->first == i;
        if (!is_first || !return_to_rest(planner, inputs))
            take(planner, is_first ? action_start(inputs) : action_write(inputs));
    }
}

static bool is_unfinished(const struct situation *situation, const void *behind)
{
    return behind_waits_is_unfinished(behind, situation);
}

static void cover_behind_waits(struct planner *planner)
{
    take_exits(planner);
    for (int i = 0;
         i < MOST_RETURNS && catch_up(planner) &&
         go_to(planner, (struct goal){.is_reached = is_unfinished, .context = &planner->behind});
         i++)
        take_exits(planner);
}

static bool pursue_faults(struct planner *planner)
{
    struct search *search = planner->search;
    g_autoptr(FaultModel) model =
        fault_model_new(search->program, planner->options->thorough ? FAULTS_ALL : FAULTS_BASIC);
    g_autoptr(Pursuit) pursuit = pursuit_new(search, model->faults, planner->error);
    if (!pursuit)
        return false;
    if (planner->options->thorough)
        pursuit_thoroughly(pursuit);
    else
        pursuit_round(pursuit, (struct round){RANK_BASIC, FOREVER, DILIGENCE_FULL, true,
                                              search_work(search) + search_allowance(search)});
    return true;
}

static bool plan_steps(struct planner *planner, uint32_t start)
{
    struct search *search = planner->search;
    g_autoptr(TimerTests) timers = timer_tests_new(search, planner->error);
    if (!timers)
        return false;
    search->plan->stage = search->program->timers->len > 0 ? "timed" : "thorough";
    cover_without_waiting(planner, start);
    catch_up(planner);
    planner->behind.has_begun = true;
    search->hooks = (struct search_hooks){take_exits, make_round, planner};
    timer_tests_plan(timers, 0, FOREVER);
    if (planner->has_failed || !pursue_faults(planner))
        return false;
    cover_behind_waits(planner);
    plan_close(search->plan);
    const char *too_short =
        timer_tests_report(timers, planner->facts->tested_timers, planner->facts->untested);
    planner->facts->short_timer = too_short ? too_short : planner->facts->short_timer;
    return !planner->has_failed;
}

static struct run_out find_run_out(const struct plan *plan)
{
    struct situation situation = {0};
    struct passage passage;
    struct expected_outputs outputs;
    for (size_t i = 0;
         i < plan->actions.count && (i == 0 || plan_action(plan, i)->action.kind != STRETCH_START);
         i++)
        forecast_take(plan->planning, &situation, plan_action(plan, i)->action, &passage);
    nanos closed_at = situation.now;
    if (!plan_has_begun(plan) || !forecast_run_out(plan->planning, &situation))
        return (struct run_out){.time = FOREVER};
    trace_outputs(plan->planning->trace, beliefs_outputs(plan->planning->beliefs, situation.state),
                  &outputs);
    return (struct run_out){situation.now - closed_at, {outputs.values, outputs.checked, NULL}};
}

void timed_warn_of_age(const char *subject, const struct generation_options *options,
                       struct generation_facts *facts)
{
    texts_add(facts->warnings, "a timer of %s runs from power-up, so its first expiry is %s",
              subject,
              options->oldest == UNKNOWN_AGE ? "not checked on this bench"
              : options->command_time > 0
                  ? "checked loosely or not at all; a lower reset.timeout tightens that"
                  : "checked only loosely");
    facts->depends_on_age = true;
}

bool timed_generate(const struct machine *machine, const struct generation_options *options,
                    uint32_t start, struct sequence *sequence, struct run_out *run_out,
                    struct generation_facts *facts, struct error *error)
{
    const struct program *program = machine->program;
    struct search_settings settings = generation_search_settings(options, &program->signals);
    settings.rest.bits.word[0] = start == ANY_START ? 0 : start;
    settings.pass_limit = machine->most_passes + SPARE_PASSES;
    g_autoptr(Search) search = search_new(program, &settings, error);
    struct planner planner = {machine, options, search, .facts = facts, .error = error};
    bool is_planned = search && behind_waits_begin(&planner.behind, machine, search->plan, error) &&
                      plan_steps(&planner, start);
    behind_waits_clear(&planner.behind);
    if (!is_planned)
        return false;
    if (program->timers->len > 0 && (!search->has_quiet_start || plan_depends_on_age(search->plan)))
        timed_warn_of_age(names_at(program->signals.outputs, 0), options, facts);
    *run_out = find_run_out(search->plan);
    return plan_write_rows(search->plan, sequence, error);
}
