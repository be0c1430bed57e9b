#include "spec/iec/actions.h"

#include "base/words.h"
#include "spec/iec/action_control.h"
#include "spec/iec/calls.h"
#include "spec/iec/chart.h"
#include "spec/iec/statements.h"

struct gathering {
    const struct frame *frame;
    GPtrArray *actions; /* in the order in which the steps first name them */
    GHashTable *by_identity;
};

static void free_action(void *action)
{
    g_array_unref(((struct chart_action *)action)->requests);
    g_free(action);
}

static struct reference find_variable(const struct frame *frame,
                                      const struct association *association)
{
    struct error error;
    struct cursor cursor =
        cursor_begin(association->name, association->place, compiler_of(frame)->pool, &error);
    const struct expression *name = parse_whole_expression(&cursor);
    if (name)
        return reference_resolve(frame, name);
    frame_pass_on(frame, error.message);
    return (struct reference){0};
}

static struct chart_action *action_named(struct gathering *gathering,
                                         const struct association *association)
{
    const struct frame *frame = gathering->frame;
    const struct pou_action *code = association->own_action
                                        ? association->own_action
                                        : pou_find_action(frame->instance->pou, association->name);
    struct reference variable = code ? (struct reference){0} : find_variable(frame, association);
    if (!code && variable.count == 0)
        return NULL;
    const void *identity = code ? (const void *)code : variable.candidates[0].symbol;
    struct chart_action *action = g_hash_table_lookup(gathering->by_identity, identity);
    if (action)
        return action;
    action = g_new0(struct chart_action, 1);
    action->name = code ? code->name : association->name;
    action->origin = (struct origin){code ? code->place : association->place,
                                     frame_qualify(frame, action->name)};
    action->code = code;
    action->variable = variable;
    action->requests = g_array_new(FALSE, FALSE, sizeof(struct request));
    g_ptr_array_add(gathering->actions, action);
    g_hash_table_insert(gathering->by_identity, (void *)identity, action);
    return action;
}

static void gather(struct gathering *gathering, const struct chart_step *step,
                   const struct association *association, size_t position)
{
    struct frame frame = *gathering->frame;
    struct place place = association->place;
    int qualifier = words_find(QUALIFIER_NAMES, association->qualifier);
    struct request request = {.step = chart_find_step(&frame, step->name),
                              .qualifier = (enum qualifier)MAX(qualifier, 0),
                              .key = emit_text(frame.program, "%s %zu", step->name, position)};
    frame.owner = request.step->evolving.name;
    request.origin = frame_origin(&frame, place);
    if (qualifier < 0)
        frame_refuse(&frame, place,
                     "there is no qualifier %.60s; use N, S, R, P, P0, P1, D, L, SD, DS or SL",
                     association->qualifier);
    else if (qualifier >= QUALIFIER_D && !association->duration)
        frame_refuse(&frame, place, "give this action a duration, such as T#2s");
    request.duration = qualifier >= QUALIFIER_D && association->duration
                           ? value_fit(&frame, evaluate(&frame, association->duration), NUMBER_TIME,
                                       "a duration", place)
                           : value_zero(NUMBER_TIME);
    struct chart_action *action = action_named(gathering, association);
    if (action)
        g_array_append_val(action->requests, request);
}

static int variables_first(const struct chart_action *a, const struct chart_action *b)
{
    return (a->code != NULL) - (b->code != NULL);
}

/* The sort is stable, so bodies otherwise run in the order in which the steps name them. */
static int by_turn(const void *first, const void *second)
{
    return variables_first(*(struct chart_action *const *)first,
                           *(struct chart_action *const *)second);
}

static int by_name(const void *first, const void *second)
{
    const struct chart_action *a = *(struct chart_action *const *)first;
    const struct chart_action *b = *(struct chart_action *const *)second;
    return a->code && b->code ? g_ascii_strcasecmp(a->name, b->name) : variables_first(a, b);
}

static int by_place(const void *first, const void *second)
{
    const struct chart_action *a = *(struct chart_action *const *)first;
    const struct chart_action *b = *(struct chart_action *const *)second;
    if (!a->code || !b->code)
        return variables_first(a, b);
    if (a->code->place.line != b->code->place.line)
        return a->code->place.line < b->code->place.line ? -1 : 1;
    return (a->code->place.column > b->code->place.column) -
           (a->code->place.column < b->code->place.column);
}

static void run_code(const struct frame *frame, const struct chart_action *action, slot_index runs)
{
    struct frame running = frame_if(frame, runs);
    call_action(&running, action->code, action->origin.place);
}

/*
 * CODESYS runs a body once more after its action has ended, before all that go on. That takes a
 * second copy of the body, so one that remembers anything stays in its turn.
 */
static void run_final_scan(const struct frame *frame, struct chart_action *action, bool is_first)
{
    slot_index has_ended =
        edge_call(frame, frame_state(frame, slot_index, "final %s", action->name), EDGE_FALLING,
                  action->runs, action->origin);
    if (body_is_stateless(&action->code->body)) {
        run_code(frame, action, has_ended);
        return;
    }
    if (!is_first)
        emit_notice(frame->program, action->origin.place,
                    "as '%s' ends, it is taken to run in its alphabetical turn; CODESYS runs it "
                    "first, which matters if another action uses what it writes",
                    action->name);
    action->runs = either(frame, action->runs, has_ended);
}

static void control(const struct frame *frame, struct chart_action *action, bool come_first,
                    bool is_first_body)
{
    action->is_always_written = come_first;
    if (!come_first && frame_has(frame, TRAIT_STEPS_WRITE_IN_TURN,
                                 g_array_index(action->requests, struct request, 0).origin.place)) {
        action_control_in_turn(frame, action);
        return;
    }
    action_control_by_standard(frame, action);
    if (action->code && come_first && action->may_end)
        run_final_scan(frame, action, is_first_body);
    action->runs = either(frame, action->runs, action->runs_once);
    if (!action->code) {
        struct frame writing = frame_if(frame, action->has_say);
        reference_write(&writing, action->variable, value_of_bool(action->runs),
                        action->origin.place);
    }
}

void actions_compile(const struct frame *frame, const struct chart *chart, bool come_first)
{
    g_autoptr(GPtrArray) actions = g_ptr_array_new_with_free_func(free_action);
    g_autoptr(GHashTable) by_identity = g_hash_table_new(NULL, NULL);
    struct gathering gathering = {frame, actions, by_identity};
    for (const struct chart_step *step = chart->steps; step; step = step->next) {
        size_t position = 0;
        for (const struct association *each = step->associations;
             each && frame_spend(frame, 1, each->place); each = each->next)
            gather(&gathering, step, each, position++);
    }
    g_ptr_array_sort(actions, come_first ? by_name : chart->is_drawn ? by_turn : by_place);
    size_t bodies = 0;
    for (size_t i = 0; i < actions->len; i++) {
        struct chart_action *action = g_ptr_array_index(actions, i);
        control(frame, action, come_first, action->code && bodies++ == 0);
    }
    for (size_t i = 0; i < actions->len; i++) {
        const struct chart_action *action = g_ptr_array_index(actions, i);
        if (action->code)
            run_code(frame, action, action->runs);
    }
}
