#include "spec/iec/chart.h"

#include "spec/iec/actions.h"
#include "spec/iec/codesys.h"
#include "spec/iec/declare.h"

#include <math.h>

/* One evolution, as it is being compiled. */
struct evolution {
    const struct frame *frame; /* in which conditions are worked out */
    struct frame firing;
    bool all_branches_fire;
    GHashTable *taken; /* a struct step_state -> when a transition that wins has left it */
};

struct step_state *chart_find_step(const struct frame *frame, const char *name)
{
    g_autofree char *activity = g_strconcat(name, ".X", NULL);
    const struct symbol *symbol = instance_find(frame->instance, activity);
    return symbol ? symbol->step : NULL;
}

static bool declare_step(const struct frame *frame, const struct chart_step *step)
{
    struct step_state *state = frame_state(frame, struct step_state, "step %s", step->name);
    struct error error;
    if (!name_check(step->name, step->place, &error)) {
        frame_pass_on(frame, error.message);
        return false;
    }
    state->place = step->place;
    state->evolving = evolution_add_step(frame->program, frame_qualify(frame, step->name),
                                         step->place, step->is_initial);
    struct symbol *activity = declare_hidden(frame, emit_text(frame->program, "%s.X", step->name),
                                             state->evolving.active, step->place);
    if (activity)
        activity->step = state;
    return activity != NULL;
}

static bool has_steps(const struct frame *frame, const struct chart_transition *transition,
                      const struct step_name *names)
{
    for (const struct step_name *each = names; each; each = each->next) {
        if (!chart_find_step(frame, each->name)) {
            frame_refuse(frame, transition->place, "there is no step '%s'; check its spelling",
                         each->name);
            return false;
        }
    }
    if (!names)
        frame_refuse(frame, transition->place,
                     "this transition lacks a step before or after it; wire it");
    return names != NULL;
}

static bool declare_steps(const struct frame *frame, const struct chart *chart)
{
    bool is_sound = true;
    bool has_initial = false;
    for (const struct chart_step *step = chart->steps; step; step = step->next) {
        is_sound &= declare_step(frame, step);
        has_initial |= step->is_initial;
    }
    if (!has_initial)
        frame_refuse(frame, chart->place, "no step is initial, so nothing could happen; mark one");
    for (const struct chart_transition *each = chart->transitions; each; each = each->next)
        is_sound &= has_steps(frame, each, each->from) && has_steps(frame, each, each->to);
    return is_sound && has_initial;
}

static double rank_of(const struct chart_transition *transition)
{
    return transition->has_priority ? transition->priority : INFINITY;
}

/* The sort is stable, so the order of the file decides where there is no layout. */
static int by_priority(const void *first, const void *second)
{
    const struct chart_transition *a = *(const struct chart_transition *const *)first;
    const struct chart_transition *b = *(const struct chart_transition *const *)second;
    if (rank_of(a) != rank_of(b))
        return rank_of(a) < rank_of(b) ? -1 : 1;
    return (a->left > b->left) - (a->left < b->left);
}

/* One with a priority goes before the first with a higher number, and one with none counts as 0. */
static guint turn_in_a_list(const GPtrArray *so_far, const struct chart_transition *transition)
{
    for (guint i = 0; transition->has_priority && i < so_far->len; i++) {
        if (((const struct chart_transition *)g_ptr_array_index(so_far, i))->priority >
            transition->priority)
            return i;
    }
    return so_far->len;
}

static GPtrArray *transitions_in_turn(const struct chart *chart, bool all_branches_fire)
{
    GPtrArray *sorted = g_ptr_array_new();
    for (struct chart_transition *each = chart->transitions; each; each = each->next)
        g_ptr_array_insert(sorted, all_branches_fire ? (int)turn_in_a_list(sorted, each) : -1,
                           each);
    if (!all_branches_fire)
        g_ptr_array_sort(sorted, by_priority);
    return sorted;
}

static bool all_branches_fire(const struct frame *frame, const struct chart *chart)
{
    g_autoptr(GHashTable) left = g_hash_table_new(NULL, NULL);
    for (const struct chart_transition *each = chart->transitions; each; each = each->next) {
        for (const struct step_name *from = each->from; from; from = from->next) {
            if (!g_hash_table_add(left, chart_find_step(frame, from->name)))
                return frame_has(frame, TRAIT_ALL_BRANCHES_FIRE, each->place);
        }
    }
    return false;
}

static void note_re_entry(const struct frame *frame, struct step_state *step, slot_index fires,
                          struct place place)
{
    if (frame_has(frame, TRAIT_STEP_TIME_STARTS_AT_ENTRY, step->place))
        step->is_re_entered = emit(frame->program, OP_OR, step->is_re_entered, fires);
    else
        emit_notice(
            frame->program, place,
            "'%s' leads back to itself and is taken to stay active: its time and its pulses "
            "do not start again",
            step->evolving.name);
}

static void fire(struct evolution *evolution, const struct chart_transition *transition,
                 slot_index fires, struct origin origin)
{
    const struct frame *frame = evolution->frame;
    struct program *program = frame->program;
    g_autoptr(GHashTable) left = g_hash_table_new(NULL, NULL);
    for (const struct step_name *from = transition->from; from; from = from->next) {
        struct step_state *step = chart_find_step(frame, from->name);
        fires = emit_and_not(program, emit(program, OP_AND, fires, step->evolving.active),
                             GPOINTER_TO_UINT(g_hash_table_lookup(evolution->taken, step)));
    }
    for (const struct step_name *from = transition->from; from; from = from->next) {
        struct step_state *step = chart_find_step(frame, from->name);
        slot_index taken = GPOINTER_TO_UINT(g_hash_table_lookup(evolution->taken, step));
        g_hash_table_add(left, step);
        evolution_leave(program, &step->evolving, fires);
        if (!evolution->all_branches_fire)
            taken = step->evolving.leaving;
        else if (transition->has_priority)
            taken = emit(program, OP_OR, taken, fires);
        g_hash_table_insert(evolution->taken, step, GUINT_TO_POINTER(taken));
    }
    for (const struct step_name *to = transition->to; to; to = to->next) {
        struct step_state *step = chart_find_step(frame, to->name);
        evolution_enter(program, &step->evolving, fires, origin);
        if (g_hash_table_contains(left, step))
            note_re_entry(frame, step, fires, origin.place);
        else if (frame_has(frame, TRAIT_STEP_TIME_STARTS_AT_ENTRY, step->place))
            note_re_entry(frame, step, emit(program, OP_AND, fires, step->evolving.active),
                          origin.place);
    }
}

static void compile_transition(struct evolution *evolution,
                               const struct chart_transition *transition)
{
    struct frame testing = *evolution->frame;
    const struct evolving_step *from = &chart_find_step(&testing, transition->from->name)->evolving;
    testing.owner = emit_text(testing.program, "%s -> %s", from->name,
                              chart_find_step(&testing, transition->to->name)->evolving.name);
    testing.surely_active = from->active;
    testing.proviso = &(struct proviso){from->active, false, testing.proviso};
    uint32_t first = testing.program->instructions->len;
    const struct expression *written = transition->drawing ? NULL : transition->condition;
    slot_index condition = transition->drawing
                               ? transition->drawing->test(&testing, transition->drawing)
                               : evaluate_condition(&testing, transition->condition);
    fire(evolution, transition, frame_gate(&evolution->firing, condition),
         frame_origin(&testing, transition->place));
    emit_rung(testing.program, RUNG_TRANSITION, frame_origin(&testing, transition->place), first,
              written ? written->source : NULL, written ? written->source_length : 0);
}

/* Conditions are worked out in every scan; transitions fire only while `may_fire`. */
static void evolve(const struct frame *frame, const struct chart *chart, slot_index may_fire)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    struct evolution evolution = {frame, frame_if(frame, may_fire), all_branches_fire(frame, chart),
                                  taken};
    g_autoptr(GPtrArray) transitions = transitions_in_turn(chart, evolution.all_branches_fire);
    if (chart->before_transitions)
        chart->before_transitions->run(frame, chart->before_transitions);
    for (size_t i = 0; i < transitions->len && frame_spend(frame, 1, chart->place); i++)
        compile_transition(&evolution, g_ptr_array_index(transitions, i));
    if (chart->after_transitions)
        chart->after_transitions->run(frame, chart->after_transitions);
    for (const struct chart_step *step = chart->steps; step; step = step->next) {
        struct step_state *state = chart_find_step(frame, step->name);
        state->was_active = emit(frame->program, OP_COPY, state->evolving.active, SLOT_FALSE);
    }
    for (const struct chart_step *step = chart->steps; step; step = step->next)
        evolution_apply(frame->program, &chart_find_step(frame, step->name)->evolving);
    for (const struct chart_step *step = chart->steps; step; step = step->next)
        step_start_clocks(frame, chart_find_step(frame, step->name));
}

static struct place first_initial_place(const struct chart *chart)
{
    for (const struct chart_step *step = chart->steps; step; step = step->next) {
        if (step->is_initial)
            return step->place;
    }
    return (struct place){0};
}

/* As a rule the first scan is an exception, so that the initial step's actions get their turn. */
static void compile_transitions_first(const struct frame *frame, const struct chart *chart)
{
    slot_index *own_start = frame_state(frame, slot_index, "started");
    slot_index has_run = SLOT_STARTED;
    if (frame_has(frame, TRAIT_FIRST_SCAN_FIRES, first_initial_place(chart)))
        has_run = SLOT_TRUE;
    else if (frame->enable != SLOT_TRUE)
        has_run = *own_start = *own_start != SLOT_FALSE ? *own_start : emit_slot(frame->program);
    evolve(frame, chart, has_run);
    codesys_run_step_actions(frame, chart);
    actions_compile(frame, chart, false);
    if (has_run > SLOT_STARTED)
        emit_into(frame->program, OP_OR, has_run, has_run, frame->enable);
}

void chart_compile(const struct frame *frame, const struct chart *chart)
{
    enum {
        UNSEEN,
        SOUND,
        BROKEN
    } *condition = frame_find_state(frame, sizeof *condition, "chart");
    if (*condition == UNSEEN)
        *condition = declare_steps(frame, chart) ? SOUND : BROKEN;
    if (*condition == BROKEN)
        return;
    for (const struct chart_step *step = chart->steps; step; step = step->next) {
        struct step_state *state = chart_find_step(frame, step->name);
        state->evolving.entering = state->evolving.leaving = state->is_re_entered = SLOT_FALSE;
        state->has_evolved = false;
    }
    bool actions_come_first = frame_has(frame, TRAIT_ACTIONS_COME_FIRST, chart->place);
    struct frame running = actions_come_first || compiler_of(frame)->library->is_from_codesys
                               ? codesys_apply_flags(frame, chart)
                               : *frame;
    if (!actions_come_first) {
        compile_transitions_first(&running, chart);
        return;
    }
    codesys_run_step_actions(&running, chart);
    actions_compile(&running, chart, true);
    evolve(&running, chart, SLOT_TRUE);
}
