#include "spec/expression/blocks.h"

#include "base/words.h"
#include "spec/expression/operators.h"

#include <string.h>

static void call_memory(const struct frame *frame, struct block_use *use,
                        const struct value *inputs, struct value *outputs)
{
    enum opcode opcode = (enum opcode)use->block->variant;
    slot_index set = frame_gate(frame, inputs[0].slot);
    slot_index reset = frame_gate(frame, inputs[1].slot);
    if (use->memories[0] == SLOT_FALSE)
        use->memories[0] = emit_memory(frame->program, opcode, set, reset, use->origin);
    else
        emit_into(frame->program, opcode, use->memories[0], set, reset);
    outputs[0] = value_of_bool(use->memories[0]);
}

static void call_edge(const struct frame *frame, struct block_use *use, const struct value *inputs,
                      struct value *outputs)
{
    outputs[0] = value_of_bool(edge_call_written(
        frame, &use->memories[0], (enum edge)use->block->variant, inputs[0].slot, use->origin));
}

static void call_timer(const struct frame *frame, struct block_use *use, const struct value *inputs,
                       struct value *outputs)
{
    struct timer_call call = {(enum opcode)use->block->variant, inputs[0].slot, inputs[1],
                              use->origin};
    outputs[0] = value_of_bool(timer_call(frame, &use->timer, call));
    outputs[1] =
        use->shows_progress ? timer_elapsed(frame, &use->timer, call) : value_zero(NUMBER_TIME);
}

struct counter {
    slot_index up; /* each may be SLOT_FALSE */
    slot_index down;
    slot_index reset;
    slot_index load;
    struct value preset;
    bool has_fixed_preset;
    bool goes_both_ways;
};

/* The preset gets one slot for all its uses, so that a wrong one is one fault. */
static struct counter counter_with(const struct frame *frame, struct value preset)
{
    return (struct counter){.preset = value_in_slot(value_slot(frame, preset), preset.type),
                            .has_fixed_preset = preset.is_constant};
}

static struct value count_of(const struct block_use *use)
{
    return value_in_slot(use->count, use->count_type);
}

/* Where nothing can tell, it stops as soon as it may, which keeps its states few. */
static struct value end_of_counting(const struct frame *frame, const struct block_use *use,
                                    struct counter counter, bool is_up)
{
    bool is_hidden = !use->shows_progress && !counter.goes_both_ways &&
                     (!is_up || (counter.has_fixed_preset && !use->timer.has_several_calls));
    enum trait trait = is_up ? TRAIT_COUNTERS_STOP_AT_PRESET : TRAIT_COUNTERS_STOP_AT_ZERO;
    if (is_hidden || frame_has(frame, trait, use->origin.place))
        return is_up ? counter.preset : value_whole(0);
    uint64_t highest = UINT64_MAX >> (64 - number_type_bits(use->count_type));
    if (number_type_is_unsigned(use->count_type))
        return value_constant(is_up ? highest : 0, use->count_type);
    return value_constant(is_up ? highest >> 1 : ~(highest >> 1), use->count_type);
}

static void put_count(const struct frame *frame, const struct block_use *use, struct value count)
{
    if (frame->enable != SLOT_FALSE)
        frame_store(frame, use->count,
                    value_slot(frame, value_convert(frame, count, use->count_type)));
}

static void step_count(const struct frame *frame, const struct block_use *use,
                       struct counter counter, bool is_up)
{
    struct place place = use->origin.place;
    slot_index edge = is_up ? counter.up : counter.down;
    if (edge == SLOT_FALSE)
        return;
    struct frame counting =
        frame_if(frame, emit_and_not(frame->program, edge, is_up ? counter.down : counter.up));
    counting =
        frame_if(&counting, compare(frame, is_up ? OPERATOR_LESS : OPERATOR_GREATER, count_of(use),
                                    end_of_counting(frame, use, counter, is_up), place));
    put_count(&counting, use,
              operate(frame, is_up ? OPERATOR_ADD : OPERATOR_SUBTRACT, count_of(use),
                      value_whole(1), place));
}

/* Gives CV. What is stored last wins. */
static struct value run_counter(const struct frame *frame, struct block_use *use,
                                struct counter counter)
{
    struct program *program = frame->program;
    if (use->count == SLOT_FALSE) {
        use->count = emit_variable(program, emit_text(program, "%s (count)", use->origin.owner),
                                   use->origin.place)
                         ->slot;
        emit_slot_type(program, use->count, use->count_type);
    }
    step_count(frame, use, counter, true);
    step_count(frame, use, counter, false);
    struct frame loading = frame_if(frame, counter.load);
    put_count(&loading, use, counter.preset);
    struct frame resetting = frame_if(frame, counter.reset);
    put_count(&resetting, use, value_whole(0));
    return count_of(use);
}

static slot_index count_edge(const struct frame *frame, struct block_use *use,
                             const struct value *inputs, size_t pin)
{
    return edge_call(frame, &use->memories[pin], EDGE_R_TRIG, inputs[pin].slot, use->origin);
}

static void call_up_counter(const struct frame *frame, struct block_use *use,
                            const struct value *inputs, struct value *outputs)
{
    struct counter counter = counter_with(frame, inputs[2]);
    counter.up = count_edge(frame, use, inputs, 0);
    counter.reset = inputs[1].slot;
    outputs[1] = run_counter(frame, use, counter);
    outputs[0] = operate(frame, OPERATOR_AT_LEAST, outputs[1], counter.preset, use->origin.place);
}

static void call_down_counter(const struct frame *frame, struct block_use *use,
                              const struct value *inputs, struct value *outputs)
{
    struct counter counter = counter_with(frame, inputs[2]);
    counter.down = count_edge(frame, use, inputs, 0);
    counter.load = inputs[1].slot;
    outputs[1] = run_counter(frame, use, counter);
    outputs[0] = operate(frame, OPERATOR_AT_MOST, outputs[1], value_whole(0), use->origin.place);
}

static void call_two_way_counter(const struct frame *frame, struct block_use *use,
                                 const struct value *inputs, struct value *outputs)
{
    struct counter counter = counter_with(frame, inputs[4]);
    counter.goes_both_ways = true;
    counter.reset = inputs[2].slot;
    counter.load = inputs[3].slot;
    counter.up = count_edge(frame, use, inputs, 0);
    counter.down = count_edge(frame, use, inputs, 1);
    outputs[2] = run_counter(frame, use, counter);
    outputs[0] = operate(frame, OPERATOR_AT_LEAST, outputs[2], counter.preset, use->origin.place);
    outputs[1] = operate(frame, OPERATOR_AT_MOST, outputs[2], value_whole(0), use->origin.place);
}

#define FLAG(name)                                                                                 \
    {                                                                                              \
        name, PIN_BOOL, NULL                                                                       \
    }
#define TIMER_PINS                                                                                 \
    {FLAG("IN"), {"PT", PIN_TIME, NULL}},                                                          \
    {                                                                                              \
        FLAG("Q"),                                                                                 \
        {                                                                                          \
            "ET", PIN_TIME, NULL                                                                   \
        }                                                                                          \
    }
#define RESET                                                                                      \
    {                                                                                              \
        "R", PIN_BOOL, "RESET"                                                                     \
    }
#define LOAD                                                                                       \
    {                                                                                              \
        "LD", PIN_BOOL, "LOAD"                                                                     \
    }
#define COUNT(name)                                                                                \
    {                                                                                              \
        name, PIN_COUNT, NULL                                                                      \
    }

static const struct standard_block BLOCKS[] = {
    {"SR", {{"S1", PIN_BOOL, "SET1"}, RESET}, {FLAG("Q1")}, call_memory, OP_SR},
    {"RS", {{"S", PIN_BOOL, "SET"}, {"R1", PIN_BOOL, "RESET1"}}, {FLAG("Q1")}, call_memory, OP_RS},
    {"R_TRIG", {FLAG("CLK")}, {FLAG("Q")}, call_edge, EDGE_R_TRIG},
    {"F_TRIG", {FLAG("CLK")}, {FLAG("Q")}, call_edge, EDGE_F_TRIG},
    {"TON", TIMER_PINS, call_timer, OP_TON},
    {"TOF", TIMER_PINS, call_timer, OP_TOF},
    {"TP", TIMER_PINS, call_timer, OP_TP},
    {"CTU", {FLAG("CU"), RESET, COUNT("PV")}, {FLAG("Q"), COUNT("CV")}, call_up_counter, 0},
    {"CTD", {FLAG("CD"), LOAD, COUNT("PV")}, {FLAG("Q"), COUNT("CV")}, call_down_counter, 0},
    {"CTUD",
     {FLAG("CU"), FLAG("CD"), RESET, LOAD, COUNT("PV")},
     {FLAG("QU"), FLAG("QD"), COUNT("CV")},
     call_two_way_counter,
     0},
};

static const char *without_library(const char *name)
{
    static const char *const LIBRARIES[] = {"Standard.", "Tc2_Standard."};
    for (size_t i = 0; i < G_N_ELEMENTS(LIBRARIES); i++) {
        if (g_ascii_strncasecmp(name, LIBRARIES[i], strlen(LIBRARIES[i])) == 0)
            return name + strlen(LIBRARIES[i]);
    }
    return name;
}

bool block_use_begin(struct block_use *use, const char *name)
{
    g_autofree char *plain = g_ascii_strup(without_library(name), -1);
    char *suffix = g_str_has_prefix(plain, "CT") ? strchr(plain, '_') : NULL;
    *use = (struct block_use){.count_type = NUMBER_INT16};
    if (suffix && (!iec_type_named(suffix + 1, &use->count_type) ||
                   !value_is_whole(value_zero(use->count_type))))
        return false;
    if (suffix)
        *suffix = '\0';
    for (size_t i = 0; i < G_N_ELEMENTS(BLOCKS); i++) {
        if (strcmp(plain, BLOCKS[i].name) == 0)
            use->block = &BLOCKS[i];
    }
    return use->block != NULL;
}

enum number_type block_pin_type(const struct block_use *use, const struct pin *pin)
{
    return pin->type == PIN_BOOL   ? NUMBER_NONE
           : pin->type == PIN_TIME ? NUMBER_TIME
                                   : use->count_type;
}

int block_find_pin(const struct pin *pins, const char *name)
{
    for (int i = 0; pins[i].name; i++) {
        if (words_equal(name, pins[i].name) || (pins[i].alias && words_equal(name, pins[i].alias)))
            return i;
    }
    return -1;
}

void block_call(const struct frame *frame, struct block_use *use, const struct value *inputs,
                struct value outputs[MAX_BLOCK_OUTPUTS])
{
    use->block->call(frame, use, inputs, outputs);
}
