#include "plan/generate/timed.h"

#include "base/memory.h"
#include "base/terminal.h"
#include "plan/generate/hunt.h"
#include "plan/generate/itinerary.h"
#include "plan/generate/untimed.h"
#include "plan/states/equivalence.h"
#include "spec/mutants.h"

enum {
    MOST_STARTS = 32,
    MOST_RETURNS = 16, /* to states behind a wait */
    MOST_COUPLES_COMPARED = 1 << 20,
};

enum exposure {
    EXPOSED,
    NOT_FOUND,
    INVISIBLE
};

struct planner {
    const struct machine *machine;
    const struct generation_options *options;
    struct course course;
    struct itinerary itinerary;
    struct sweep sweep;
    GArray *starts;         /* combinations with which no timer runs at power-up */
    GArray *running_starts; /* the others */
    bool has_warned;        /* of a timer that runs from power-up */
    GStringChunk *purposes;
    struct generation_facts *facts;
    bool has_failed;
    struct error *error;
};

static void add_action(struct planner *planner, struct course_action action, const char *purpose)
{
    struct situation before = planner->itinerary.situation;
    planner->has_failed = planner->has_failed ||
                          !itinerary_add(&planner->itinerary, action, purpose, planner->error) ||
                          !sweep_note(&planner->sweep, &before, action,
                                      &planner->itinerary.situation, planner->error);
}

static bool is_under_way(const struct planner *planner)
{
    return !planner->has_failed && planner->itinerary.actions.count > 0;
}

/* A round loses nothing that a wait has gained, so it can follow any hunt. */
static void make_round(struct planner *planner)
{
    g_auto(Table) combinations = TABLE_OF(uint32_t);
    if (is_under_way(planner) && planner->sweep.is_behind_wait)
        planner->has_failed = !sweep_plan_round(&planner->sweep, &planner->itinerary.situation,
                                                &combinations, planner->error);
    for (size_t i = 0; i < combinations.count; i++)
        add_action(planner,
                   (struct course_action){COURSE_APPLY, TABLE_AT(&combinations, uint32_t, i), 0},
                   NULL);
}

/* These may have no way back, so they are kept for when nothing else is wanted here. */
static void take_exits(struct planner *planner)
{
    uint32_t combination = 0;
    while (is_under_way(planner) &&
           sweep_find_exit(&planner->sweep, &planner->itinerary.situation, &combination)) {
        add_action(planner, (struct course_action){COURSE_APPLY, combination, 0}, NULL);
        make_round(planner);
    }
}

static void warn_of_power_up(struct planner *planner)
{
    if (!planner->has_warned)
        g_ptr_array_add(
            planner->facts->warnings,
            g_strdup_printf(
                "a timer of %s runs from power-up, so its first expiry is %s",
                names_at(planner->machine->program->signals.outputs, 0),
                planner->options->oldest == UNKNOWN_AGE ? "not checked on this bench"
                : planner->options->command_time > 0
                    ? "checked loosely or not at all; a lower reset.timeout tightens that"
                    : "checked only loosely"));
    planner->has_warned = planner->facts->depends_on_age = true;
}

/* A segment starts with a timer running only for a fault that nothing else shows. */
static bool search(struct planner *planner, struct hunt hunt, GArray *actions)
{
    hunt.course = &planner->course;
    hunt.from = is_under_way(planner) ? &planner->itinerary.situation : NULL;
    hunt.starts = planner->starts->len > 0 ? planner->starts : planner->running_starts;
    hunt.avoids_new_segments = planner->options->from_rest;
    hunt.forbids_new_segments = planner->options->restarts != RESTARTS_FREE;
    if (hunt_search(&hunt, actions))
        return true;
    if (!hunt.suspect || hunt.forbids_new_segments || hunt.starts == planner->running_starts)
        return false;
    hunt.from = NULL;
    hunt.starts = planner->running_starts;
    if (!hunt_search(&hunt, actions))
        return false;
    warn_of_power_up(planner);
    return true;
}

static bool pursue(struct planner *planner, struct hunt hunt, const char *purpose)
{
    g_autoptr(GArray) actions = g_array_new(FALSE, TRUE, sizeof(struct course_action));
    if (planner->has_failed || !search(planner, hunt, actions))
        return false;
    if (g_array_index(actions, struct course_action, 0).kind == COURSE_START)
        take_exits(planner);
    for (size_t i = 0; i < actions->len; i++)
        add_action(planner, g_array_index(actions, struct course_action, i),
                   purpose && i + 1 == actions->len
                       ? g_string_chunk_insert(planner->purposes, purpose)
                       : NULL);
    make_round(planner);
    return true;
}

static void choose_starts(struct planner *planner, uint32_t start)
{
    const struct machine *machine = planner->machine;
    for (uint32_t combination = 0, couple = 0; combination < machine->combinations; combination++) {
        if (!couple_at_power_up(machine, start, combination, &couple))
            continue;
        bool is_quiet = machine_running(machine, machine_state_of(machine, couple)) == 0;
        GArray *starts = is_quiet ? planner->starts : planner->running_starts;
        if (starts->len < MOST_STARTS)
            g_array_append_val(starts, combination);
    }
    if (planner->starts->len == 0)
        warn_of_power_up(planner);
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

/* A PLC that is started from rest may have no reset, so a way back is worth waiting for. */
static bool return_to_rest(struct planner *planner, uint32_t combination)
{
    struct situation rest = {.state =
                                 model_effect(planner->course.model, POWER_UP, combination, 0).next,
                             .combination = combination};
    const struct situation *here = &planner->itinerary.situation;
    return planner->options->from_rest && planner->itinerary.actions.count > 0 &&
           ((here->state == rest.state && here->combination == combination) ||
            pursue(planner, (struct hunt){.destination = &rest}, NULL));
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
        uint32_t combination = (uint32_t)sequence_step(steps, i).inputs.word[0];
        bool is_first = sequence_segment(steps, sequence_segment_of(steps, i))->first == i;
        if (!is_first || !return_to_rest(planner, combination))
            add_action(
                planner,
                (struct course_action){is_first ? COURSE_START : COURSE_APPLY, combination, 0},
                NULL);
    }
}

static enum exposure expose(struct planner *planner, const struct suspect *suspect,
                            const char *purpose)
{
    struct hunt hunt = {.suspect = suspect};
    if (itinerary_exposes(&planner->itinerary, suspect, &hunt.suspect_state))
        return EXPOSED;
    if (suspect->retentive_timer == NO_TIMER &&
        equivalence_check(planner->course.model, suspect->model, MOST_COUPLES_COMPARED, NULL) ==
            COMPARISON_SAME)
        return INVISIBLE;
    return pursue(planner, hunt, purpose) ? EXPOSED : NOT_FOUND;
}

static enum exposure expose_fault(struct planner *planner, const struct fault *fault,
                                  const char *purpose)
{
    g_autoptr(Mutant) mutant = mutant_new(planner->machine->program, fault);
    g_autoptr(Model) model = model_new(mutant);
    return expose(planner, &(struct suspect){.model = model, .retentive_timer = NO_TIMER}, purpose);
}

/* Whether a delay that is off by so much, either way, is shown. */
static enum exposure expose_delay(struct planner *planner, size_t site, const struct timer *timer,
                                  nanos error)
{
    g_autofree char *early = g_strdup_printf("%s does not expire early", timer->name);
    g_autofree char *late = g_strdup_printf("%s expires on time", timer->name);
    enum exposure exposure = expose_fault(
        planner, &(struct fault){FAULT_OTHER_DELAY, site, .delay = timer->delay + error}, late);
    return exposure == EXPOSED
               ? expose_fault(
                     planner,
                     &(struct fault){FAULT_OTHER_DELAY, site, .delay = timer->delay - error}, early)
               : exposure;
}

static bool expose_retention(struct planner *planner, const struct instruction *instruction,
                             const struct timer *timer)
{
    g_autofree char *purpose =
        g_strdup_printf("%s starts again after an interruption", timer->name);
    struct suspect suspect = {planner->course.model, (int)instruction->b,
                              MAX(timer->delay / 10, 2 * course_resolution(&planner->course))};
    return instruction->opcode != OP_TP && expose(planner, &suspect, purpose) == EXPOSED;
}

static void test_timer(struct planner *planner, size_t site)
{
    const struct program *program = planner->machine->program;
    const struct instruction *instruction =
        program_instruction(program, fault_site(program, site)->instruction);
    const struct timer *timer = program_timer(program, instruction->b);
    nanos resolution = course_resolution(&planner->course);
    if (timer->delay < 2 * resolution) {
        planner->facts->short_timer = timer->name;
        g_ptr_array_add(
            planner->facts->untested,
            g_strdup_printf("%s: too short for the period and the tolerance", timer->name));
        return;
    }
    /* The test of a restart ends in a whole delay, and so serves the other two as well. */
    bool restarts = expose_retention(planner, instruction, timer);
    enum exposure exposure = expose_delay(planner, site, timer, resolution);
    while (exposure == NOT_FOUND && 4 * resolution <= timer->delay &&
           resolution < MAX(timer->delay / 10, 4 * course_resolution(&planner->course))) {
        resolution *= 2;
        exposure = expose_delay(planner, site, timer, resolution);
    }
    if (exposure == EXPOSED)
        g_ptr_array_add(
            planner->facts->tested_timers,
            g_strdup_printf("%s: to within %s%s", timer->name, duration_exact(resolution).text,
                            restarts                       ? ", and after an interruption"
                            : instruction->opcode == OP_TP ? ""
                                                           : ", but not after an interruption"));
    else
        g_ptr_array_add(planner->facts->untested,
                        g_strdup_printf("%s: %s", timer->name,
                                        exposure == INVISIBLE
                                            ? "no output reveals it"
                                            : "no safe way to time it was found"));
}

static void cover_behind_waits(struct planner *planner)
{
    take_exits(planner);
    for (int i = 0;
         i < MOST_RETURNS && pursue(planner, (struct hunt){.sweep = &planner->sweep}, NULL); i++)
        take_exits(planner);
}

static void plan(struct planner *planner, uint32_t start)
{
    const struct program *program = planner->machine->program;
    g_autoptr(GArray) faults = faults_list(program);
    choose_starts(planner, start);
    cover_without_waiting(planner, start);
    planner->sweep.is_behind_wait = true;
    for (size_t site = 0; site < program->sites->len; site++) {
        if (fault_site(program, site)->kind == SITE_TIMER)
            test_timer(planner, site);
    }
    for (size_t i = 0; i < faults->len && !planner->has_failed; i++) {
        const struct fault *fault = &g_array_index(faults, struct fault, i);
        terminal_activity("planning: fault %zu of %u in the part of %s", i + 1, faults->len,
                          names_at(program->signals.outputs, 0));
        expose_fault(planner, fault, NULL);
    }
    cover_behind_waits(planner);
}

bool timed_generate(const struct machine *machine, const struct generation_options *options,
                    uint32_t start, struct sequence *sequence, struct run_out *run_out,
                    struct generation_facts *facts, struct error *error)
{
    g_autoptr(Model) model = model_new(machine->program);
    g_autoptr(Beliefs) beliefs = beliefs_new(model);
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GArray) running_starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GStringChunk) purposes = g_string_chunk_new(256);
    struct planner planner = {machine,
                              options,
                              course_new(model, beliefs, options),
                              .starts = starts,
                              .running_starts = running_starts,
                              .purposes = purposes,
                              .facts = facts,
                              .error = error};
    planner.itinerary = itinerary_new(&planner.course);
    planner.has_failed = !sweep_begin(&planner.sweep, machine, &planner.course, error);
    if (!planner.has_failed)
        plan(&planner, start);
    if (model->is_exhausted)
        *error = model->exhaustion;
    bool generated = !planner.has_failed && !model->is_exhausted &&
                     itinerary_write(&planner.itinerary, sequence, error);
    *run_out = planner.itinerary.run_out;
    sweep_clear(&planner.sweep);
    itinerary_clear(&planner.itinerary);
    return generated;
}
