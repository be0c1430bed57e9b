#include "plan/verify/story.h"

#include "base/texts.h"

static uint32_t node_at(const GArray *path, size_t place)
{
    return g_array_index(path, uint32_t, place);
}

/* The controller's that expires on the way to this place of a path, or NULL. */
static const struct timer *timer_before(const struct closed_loop *loop, const GArray *path,
                                        size_t place)
{
    uint32_t edge = loop_node(loop, node_at(path, place - 1))->first_edge;
    while (loop_edge(loop, edge)->to != node_at(path, place))
        edge = loop_edge(loop, edge)->next;
    uint32_t timer = loop_edge(loop, edge)->timer;
    return timer > 0 ? program_timer(loop->search->program, timer - 1) : NULL;
}

static void append_part(GString *line, const char *who, const char *what)
{
    if (what[0] != '\0')
        g_string_append_printf(line, "%s%s: %s", line->len > 0 ? "; " : "", who, what);
}

/* `before` is NULL for all of it. */
static char *describe_machine(const struct closed_loop *loop, const struct loop_node *before,
                              const struct loop_node *after)
{
    const struct plant *plant = loop->plant;
    struct plant_states *states = loop->search->planning.plant;
    g_autoptr(GPtrArray) changes = texts_new();
    for (size_t i = 0; i < plant->automata->len; i++) {
        size_t state = sequencer_state(plant_states_enter(states, after->plant), i);
        if (!before || state != sequencer_state(plant_states_enter(states, before->plant), i))
            texts_add(changes, "%s.%s", plant_automaton(plant, i)->name,
                      plant_state_name(plant, i, state));
    }
    for (size_t i = 0; i < plant->variables->len; i++) {
        double value = sequencer_variable(plant_states_enter(states, after->plant), i);
        if (!before || value != sequencer_variable(plant_states_enter(states, before->plant), i))
            texts_add(changes, "%s = %s", plant_variable(plant, i)->name, number_typed(value).text);
    }
    return texts_join(changes, ", ");
}

/* At the start of a path, the signals that are off go unmentioned. */
static void append_changes(GString *line, const struct closed_loop *loop, const GArray *path,
                           size_t place)
{
    const struct signals *signals = plant_signals(loop->plant);
    struct values inputs[2] = {0};
    struct values outputs[2] = {0};
    if (place > 0)
        loop_signals(loop, node_at(path, place - 1), &inputs[0], &outputs[0]);
    loop_signals(loop, node_at(path, place), &inputs[1], &outputs[1]);
    struct bits changed = values_differing(&inputs[0], &inputs[1], signals->numeric_inputs.signals);
    struct bits sensed = bits_and(changed, loop->plant->sensor_inputs);
    g_autofree char *operated = signals_describe(signals, &inputs[1], bits_without(changed, sensed),
                                                 NULL, (struct bits){0});
    g_autofree char *moved =
        describe_machine(loop, place > 0 ? loop_node(loop, node_at(path, place - 1)) : NULL,
                         loop_node(loop, node_at(path, place)));
    g_autofree char *sensors =
        signals_describe(signals, &inputs[1], sensed, NULL, (struct bits){0});
    g_autofree char *answer = signals_describe(
        signals, NULL, (struct bits){0}, &outputs[1],
        values_differing(&outputs[0], &outputs[1], signals->numeric_outputs.signals));
    append_part(line, "operator", operated);
    append_part(line, "plant", moved);
    append_part(line, "sensors", sensors);
    append_part(line, "PLC", answer);
}

static GPtrArray *tell(const struct closed_loop *loop, const struct neglect *neglect)
{
    const GArray *path = neglect->path;
    GPtrArray *lines = texts_new();
    g_autoptr(GString) line = g_string_new("power-up");
    for (size_t place = 0, first = 0; place < path->len; place++) {
        const struct timer *timer = place > 0 ? timer_before(loop, path, place) : NULL;
        if (timer)
            g_string_append_printf(line, "%s expires", timer->name);
        append_changes(line, loop, path, place);
        if (loop_node(loop, node_at(path, place))->party != PARTY_CONTROLLER &&
            place + 1 < path->len)
            continue;
        if (line->len > 0)
            texts_add(lines, "%s", line->str);
        if (neglect->call >= first && neglect->call <= place)
            texts_add(lines, "(the response is now called for)");
        if (neglect->repetition >= first && neglect->repetition <= place)
            texts_add(lines, neglect->repetition + 1 == path->len
                                 ? "(nothing more happens unless the operator acts)"
                                 : "(what follows can go on for ever)");
        g_string_truncate(line, 0);
        first = place + 1;
    }
    return lines;
}

GPtrArray *story_tell(const struct closed_loop *loop, const GArray *path)
{
    return tell(loop, &(struct neglect){(GArray *)path, SIZE_MAX, SIZE_MAX});
}

GPtrArray *story_tell_neglect(const struct closed_loop *loop, const struct neglect *neglect)
{
    return tell(loop, neglect);
}

/* A short timer may have expired already, within the step before. */
static bool wait_for_state(struct plan *plan, uint32_t state)
{
    for (int waits = 0; plan->situation.state != state; waits++) {
        nanos next = situation_next_event(&plan->situation);
        if (waits == MOST_EXPIRIES || next == FOREVER ||
            !plan_add(plan, forecast_wait_until(plan->planning, &plan->situation, next), NULL))
            return false;
    }
    return true;
}

static bool plan_steps(const struct closed_loop *loop, const GArray *path)
{
    struct plan *plan = loop->search->plan;
    for (size_t place = 0; place < path->len; place++) {
        const struct loop_node *node = loop_node(loop, node_at(path, place));
        uint32_t inputs = plant_states_inputs(plan->planning->plant, node->plant);
        if (place == 0 && !plan_add(plan, action_start(inputs), NULL))
            return false;
        if (inputs != plan->situation.inputs &&
            (!wait_for_state(plan, node->controller) ||
             !plan_add(plan, (struct action){STRETCH_WRITE, inputs, .plant = node->plant}, NULL)))
            return false;
    }
    const struct loop_node *last = loop_node(loop, path_end(path));
    /* The last state is passed through, even if a short timer then moves it on. */
    return path->len < 2 || !timer_before(loop, path, path->len - 1) ||
           wait_for_state(plan, last->controller);
}

bool story_plan(const struct closed_loop *loop, const GArray *path)
{
    struct plan *plan = loop->search->plan;
    if (plan_steps(loop, path) && plan_commit(plan, FOREVER))
        return true;
    plan_rewind(plan, &plan->committed);
    return false;
}
