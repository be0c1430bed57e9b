#include "plan/verify/closed_loop.h"

#include "base/stop.h"
#include "base/terminal.h"
#include "plan/verify/operator_numbers.h"
#include "spec/cone.h"
#include "spec/parts.h"

enum {
    MOST_NODES = 5000000,
    MOST_EDGES = 30000000,
    NODES_FOR_A_LOOK_UP = 4096, /* to show progress, and to see a stop request */
};

struct node_key {
    uint32_t controller;
    uint32_t plant;
    enum party party;
};

const struct truths *loop_truths(const struct closed_loop *loop, uint32_t node)
{
    return key_set_key(&loop->truths, loop_node(loop, node)->truths);
}

const struct clocks *loop_served(const struct closed_loop *loop, uint32_t edge)
{
    return key_set_key(&loop->clocks, loop_edge(loop, edge)->served);
}

struct clocks loop_running(const struct closed_loop *loop, uint32_t node)
{
    const struct planning *planning = &loop->search->planning;
    const struct loop_node *at = loop_node(loop, node);
    struct clocks running = {.movements =
                                 sequencer_moving(plant_states_enter(planning->plant, at->plant))};
    for (struct bits left = loop->timers; at->controller != POWER_UP && bits_any(left);) {
        size_t timer = bits_take_lowest(&left);
        bits_set(&running.timers, timer,
                 snapshot_is_running(loop->search->layout,
                                     reference_snapshot(planning->reference, at->controller),
                                     timer));
    }
    return running;
}

void loop_signals(const struct closed_loop *loop, uint32_t node, struct values *inputs,
                  struct values *outputs)
{
    const struct planning *planning = &loop->search->planning;
    const struct loop_node *at = loop_node(loop, node);
    trace_inputs(planning->trace, plant_states_inputs(planning->plant, at->plant), inputs);
    reference_output_values(planning->reference, at->controller, outputs);
}

struct bits loop_joint_buttons(const struct closed_loop *loop)
{
    struct bits buttons = bits_without(plant_moves_buttons(loop->search->moves),
                                       plant_signals(loop->plant)->numeric_inputs.signals);
    return bits_count(buttons) <= MOST_BUTTONS_TOGETHER ? buttons : (struct bits){0};
}

static struct loop_node *node_to_change(struct closed_loop *loop, uint32_t node)
{
    return &TABLE_AT(&loop->nodes, struct loop_node, node);
}

/* Like all else in a search, it puts any trouble into the trace. */
static bool append(struct closed_loop *loop, struct table *table, const void *row)
{
    struct trace *trace = loop->search->trace;
    trace->is_exhausted = trace->is_exhausted || !table_append(table, row, &trace->exhaustion);
    return !trace->is_exhausted;
}

static uint32_t add_node(struct closed_loop *loop, struct node_key key, uint32_t entry)
{
    uint32_t number = trace_number_in(loop->search->trace, &loop->keys, &key);
    struct loop_node node = {key.controller, key.plant, key.party, .first_edge = NO_EDGE,
                             .entry = entry};
    if (number < loop->nodes.count || !append(loop, &loop->nodes, &node))
        return number;
    struct values inputs;
    struct values outputs;
    loop_signals(loop, number, &inputs, &outputs);
    struct truths truths = sequencer_judge(
        plant_states_enter(loop->search->planning.plant, key.plant), &inputs, &outputs);
    node_to_change(loop, number)->truths =
        trace_number_in(loop->search->trace, &loop->truths, &truths);
    return number;
}

static uint32_t add_edge(struct closed_loop *loop, struct loop_edge edge, struct node_key to,
                         struct clocks served)
{
    uint32_t number = (uint32_t)loop->edges.count;
    edge.to = add_node(loop, to, number);
    edge.next = NO_EDGE;
    edge.served = trace_number_in(loop->search->trace, &loop->clocks, &served);
    if (!append(loop, &loop->edges, &edge))
        return edge.to;
    /* At the end of the list, so that the plainest events are tried first. */
    uint32_t *link = &node_to_change(loop, edge.from)->first_edge;
    while (*link != NO_EDGE)
        link = &TABLE_AT(&loop->edges, struct loop_edge, *link).next;
    *link = number;
    return edge.to;
}

/* An operator is taken to keep to what the specification assumes. */
static void note_hazard(struct closed_loop *loop, uint32_t from, uint32_t outcome)
{
    const struct batch *batch = loop->search->planning.reference->batch;
    const struct loop_node *node = loop_node(loop, from);
    enum hazard_kind kind = outcome == OSCILLATES                 ? HAZARD_OSCILLATION
                            : batch_allowed(batch) == batch->live ? HAZARD_STOP
                                                                  : HAZARD_ASSUMPTION;
    if (kind != HAZARD_ASSUMPTION || node->party != PARTY_OPERATOR)
        loop->hazards[kind] = MIN(loop->hazards[kind], from);
}

static void note_broken_rules(struct closed_loop *loop, uint32_t node)
{
    const GArray *rules = loop->search->program->nevers;
    for (size_t i = 0; i < rules->len; i++) {
        if (batch_value(loop->search->planning.reference->batch, program_rule(rules, i)->slot, 0))
            loop->broken_rules[i] = MIN(loop->broken_rules[i], node);
    }
}

static void let_controller_answer(struct closed_loop *loop, struct loop_edge edge)
{
    const struct planning *planning = &loop->search->planning;
    struct loop_node from = *loop_node(loop, edge.from);
    struct cause cause = {.inputs = plant_states_inputs(planning->plant, from.plant)};
    if (edge.timer > 0)
        bits_set(&cause.expiring, edge.timer - 1, true);
    struct effect effect = reference_settle(planning->reference, from.controller, &cause);
    if (!is_state(effect.next)) {
        note_hazard(loop, edge.from, effect.next);
        return;
    }
    loop->pulsing =
        bits_or(loop->pulsing, bits_and(effect.glitches, bits_or(loop->plant->heeded_outputs,
                                                                 loop->plant->judged_outputs)));
    note_broken_rules(
        loop, add_edge(loop, edge, (struct node_key){effect.next, from.plant, PARTY_CONTROLLER},
                       (struct clocks){.timers = bits_or(effect.started, cause.expiring)}));
}

/* `plant` is the node's, or what the operator has made of that. Returns whether anything changed.
 */
static bool let_plant_answer(struct closed_loop *loop, uint32_t node, uint32_t plant,
                             struct bits ending)
{
    const struct planning *planning = &loop->search->planning;
    struct loop_node from = *loop_node(loop, node);
    struct plant_turn turn = {.ending = ending};
    struct values outputs;
    reference_output_values(planning->reference, from.controller, &outputs);
    struct node_key to = {from.controller,
                          plant_states_turn(planning->plant, plant, &outputs, &turn),
                          plant == from.plant ? PARTY_PLANT : PARTY_OPERATOR};
    if (to.plant == from.plant && !bits_any(ending))
        return false;
    add_edge(loop, (struct loop_edge){.from = node}, to,
             (struct clocks){.movements = bits_or(turn.started, ending)});
    return true;
}

/* At power-up, the operator's inputs are so from the start. */
static void let_operator_act(struct closed_loop *loop, uint32_t node, uint32_t operated)
{
    struct plant_states *plant = loop->search->planning.plant;
    if (operated == loop_node(loop, node)->plant)
        return;
    if (loop_node(loop, node)->controller != POWER_UP) {
        let_plant_answer(loop, node, operated, (struct bits){0});
        return;
    }
    uint32_t start = plant_states_start(plant, plant_states_inputs(plant, operated));
    add_node(loop, (struct node_key){POWER_UP, start, PARTY_OPERATOR}, NO_EDGE);
}

static void try_each_button(struct closed_loop *loop, uint32_t node)
{
    struct search *search = loop->search;
    for (struct bits left = plant_moves_buttons(search->moves); bits_any(left);) {
        size_t input = bits_take_lowest(&left);
        const GArray *values = loop->values[input];
        for (size_t i = 0; i < values->len; i++)
            let_operator_act(loop, node,
                             plant_states_operate(search->planning.plant,
                                                  loop_node(loop, node)->plant, input,
                                                  g_array_index(values, double, i)));
    }
}

static void try_buttons_together(struct closed_loop *loop, uint32_t node)
{
    struct plant_states *plant = loop->search->planning.plant;
    struct bits buttons = loop_joint_buttons(loop);
    uint32_t held = plant_states_inputs(plant, loop_node(loop, node)->plant);
    for (unsigned picked = 1; picked < 1U << bits_count(buttons); picked++) {
        struct bits left = bits_subset(buttons, picked);
        uint32_t state = loop_node(loop, node)->plant;
        if (bits_count(left) == 1)
            continue;
        while (bits_any(left)) {
            size_t input = bits_take_lowest(&left);
            state = plant_states_operate(plant, state, input,
                                         trace_input_value(plant->trace, held, input) == 0);
        }
        let_operator_act(loop, node, state);
    }
}

static void end_each_clock(struct closed_loop *loop, uint32_t node)
{
    struct clocks running = loop_running(loop, node);
    while (bits_any(running.movements)) {
        struct bits ending = {0};
        bits_set(&ending, bits_take_lowest(&running.movements), true);
        let_plant_answer(loop, node, loop_node(loop, node)->plant, ending);
    }
    while (bits_any(running.timers))
        let_controller_answer(
            loop, (struct loop_edge){.from = node,
                                     .timer = (uint32_t)bits_take_lowest(&running.timers) + 1});
}

static void expand(struct closed_loop *loop, uint32_t node)
{
    node_to_change(loop, node)->is_expanded = true;
    if (loop_node(loop, node)->party != PARTY_CONTROLLER) {
        let_controller_answer(loop, (struct loop_edge){.from = node});
    } else if (!let_plant_answer(loop, node, loop_node(loop, node)->plant, (struct bits){0})) {
        node_to_change(loop, node)->is_stable = true;
        end_each_clock(loop, node);
        try_each_button(loop, node);
    }
}

/* These come second, so that a story has them only if it needs them. */
static void add_rare_events(struct closed_loop *loop, uint32_t node)
{
    if (loop_node(loop, node)->controller == POWER_UP)
        try_each_button(loop, node);
    else if (loop_node(loop, node)->is_stable)
        try_buttons_together(loop, node);
}

static bool go_through_nodes(struct closed_loop *loop, bool with_rare_events)
{
    for (uint32_t node = 0; node < loop->nodes.count; node++) {
        if (loop->search->trace->is_exhausted || loop->nodes.count > MOST_NODES ||
            loop->edges.count > MOST_EDGES || stop_requested())
            return false;
        if (node % NODES_FOR_A_LOOK_UP == 0)
            terminal_activity("proving: %zu states", loop->nodes.count);
        if (!loop_node(loop, node)->is_expanded)
            expand(loop, node);
        if (with_rare_events)
            add_rare_events(loop, node);
    }
    return true;
}

static struct bits find_timers_that_matter(const struct search *search)
{
    const struct program *program = search->program;
    g_autoptr(Cone) cone = cone_new(program);
    struct bits timers = {0};
    for (size_t i = 0; i < program->nevers->len; i++)
        cone_add(cone, program_rule(program->nevers, i)->slot);
    for (size_t i = 0; i < program->checks->len; i++)
        cone_add(cone, program_check(program, i)->slot);
    for (size_t i = 0; i < cone->instructions->len; i++) {
        const struct instruction *instruction =
            program_instruction(program, g_array_index(cone->instructions, uint32_t, i));
        if (opcode_is_timer(instruction->opcode))
            bits_set(&timers, instruction->b, true);
    }
    for (size_t i = 0; i < program->timers->len; i++) {
        if (reference_timer_part(search->planning.reference, i) != NO_PART)
            bits_set(&timers, i, true);
    }
    return timers;
}

static struct closed_loop *new_loop(struct search *search)
{
    struct closed_loop *loop = g_new(struct closed_loop, 1);
    size_t rules = search->program->nevers->len;
    *loop = (struct closed_loop){search,
                                 search->settings.plant,
                                 TABLE_OF(struct loop_node),
                                 TABLE_OF(struct loop_edge),
                                 .broken_rules = g_new(uint32_t, rules + 1),
                                 .timers = find_timers_that_matter(search),
                                 .keys = key_set_new(sizeof(struct node_key)),
                                 .truths = key_set_new(sizeof(struct truths)),
                                 .clocks = key_set_new(sizeof(struct clocks))};
    for (size_t i = 0; i < HAZARD_KINDS; i++)
        loop->hazards[i] = NO_KEY;
    for (size_t i = 0; i < rules; i++)
        loop->broken_rules[i] = NO_KEY;
    for (struct bits left = plant_moves_buttons(search->moves); bits_any(left);) {
        size_t input = bits_take_lowest(&left);
        bool stands_for_all = false;
        loop->values[input] = operator_numbers(search, input, &stands_for_all);
        bits_set(&loop->sampled, input, !stands_for_all);
    }
    return loop;
}

static uint32_t inputs_at_rest(const struct search *search)
{
    const struct quantities *numeric = &search->settings.signals->numeric_inputs;
    struct values rest = {0};
    for (size_t i = 0; i < numeric->count; i++)
        rest.numbers[i] = CLAMP(0, numeric->of[i].range.low, numeric->of[i].range.high);
    return trace_number_inputs(search->trace, &rest);
}

struct closed_loop *closed_loop_explore(struct search *search, struct error *error)
{
    g_autoptr(ClosedLoop) loop = new_loop(search);
    uint32_t start = plant_states_start(search->planning.plant, inputs_at_rest(search));
    add_node(loop, (struct node_key){POWER_UP, start, PARTY_OPERATOR}, NO_EDGE);
    loop->is_whole = go_through_nodes(loop, false) && go_through_nodes(loop, true);
    /* With no way to start, everything would be proved. */
    if (loop->edges.count == 0)
        loop->hazards[HAZARD_ASSUMPTION] = 0;
    if (!search->trace->is_exhausted)
        return stop_check(error) ? g_steal_pointer(&loop) : NULL;
    *error = search->trace->exhaustion;
    return NULL;
}

void closed_loop_free(struct closed_loop *loop)
{
    if (!loop)
        return;
    table_clear(&loop->nodes);
    table_clear(&loop->edges);
    key_set_clear(&loop->keys);
    key_set_clear(&loop->truths);
    key_set_clear(&loop->clocks);
    for (size_t i = 0; i < MAX_SIGNALS; i++)
        g_clear_pointer(&loop->values[i], g_array_unref);
    g_free(loop->broken_rules);
    g_free(loop);
}
