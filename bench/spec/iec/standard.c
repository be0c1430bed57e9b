#include "spec/iec/standard.h"

#include "base/words.h"
#include "spec/iec/symbols.h"

#include <string.h>

static const struct pin SR_PINS[] = {
    {"Q1", "BOOL", NULL}, {"S1", "BOOL", "SET1"}, {"R", "BOOL", "RESET"}, {0}};
static const struct pin RS_PINS[] = {
    {"Q1", "BOOL", NULL}, {"S", "BOOL", "SET"}, {"R1", "BOOL", "RESET1"}, {0}};
static const struct pin EDGE_PINS[] = {{"Q", "BOOL", NULL}, {"CLK", "BOOL", NULL}, {0}};
static const struct pin TIMER_PINS[] = {{"Q", "BOOL", NULL},
                                        {"IN", "BOOL", NULL},
                                        {"PT", "TIME", NULL},
                                        {"ET", "running TIME", NULL},
                                        {0}};

static const struct standard_block BLOCKS[] = {
    {"SR", OP_SR, SR_PINS},        {"RS", OP_RS, RS_PINS},      {"R_TRIG", OP_COPY, EDGE_PINS},
    {"F_TRIG", OP_NOT, EDGE_PINS}, {"TON", OP_TON, TIMER_PINS}, {"TOF", OP_TOF, TIMER_PINS},
    {"TP", OP_TP, TIMER_PINS},
};

const struct standard_block *standard_find_block(const char *name)
{
    static const char *const LIBRARIES[] = {"Standard.", "Tc2_Standard."};
    for (size_t i = 0; i < G_N_ELEMENTS(LIBRARIES); i++) {
        if (g_ascii_strncasecmp(name, LIBRARIES[i], strlen(LIBRARIES[i])) == 0)
            name += strlen(LIBRARIES[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(BLOCKS); i++) {
        if (words_equal(name, BLOCKS[i].name))
            return &BLOCKS[i];
    }
    return NULL;
}

static struct symbol *pin_at(const struct instance *instance, size_t index)
{
    return instance_find(instance, instance->standard->pins[index].name);
}

/* A timer that is not being called still ages, and shows it at its next call. */
static slot_index call_timer(const struct frame *caller, const struct instance *instance,
                             struct origin origin)
{
    struct value delay = symbol_read(caller, pin_at(instance, 2), origin.place);
    if (delay.kind != VALUE_TIME)
        return value_slot(caller, delay, origin.place);
    return emit_timer(caller->program, instance->standard->opcode,
                      frame_hold(caller, pin_at(instance, 1)->slot), delay.time, origin);
}

void standard_call_block(const struct frame *caller, const struct instance *instance,
                         struct place place)
{
    struct origin origin = {place, instance->name};
    enum opcode opcode = instance->standard->opcode;
    slot_index output = pin_at(instance, 0)->slot;
    slot_index input = pin_at(instance, 1)->slot;
    slot_index result = 0;
    if (opcode_is_timer(opcode)) {
        result = call_timer(caller, instance, origin);
    } else if (opcode == OP_SR || opcode == OP_RS) {
        slot_index set = frame_gate(caller, input);
        result = emit_memory(caller->program, opcode, set,
                             frame_gate(caller, pin_at(instance, 2)->slot), origin);
    } else {
        result = frame_edge(caller, input, opcode == OP_COPY, origin);
    }
    emit_copy(caller->program, output, frame_hold(caller, result));
}

enum function {
    AND,
    OR,
    XOR,
    NOT,
    MOVE,
    EQ,
    NE,
    SEL
};

static const char *const FUNCTIONS[] = {"AND", "OR", "XOR", "NOT", "MOVE", "EQ", "NE", "SEL", NULL};
/* 0 stands for any number. */
static const unsigned ARGUMENT_COUNTS[] = {0, 0, 0, 1, 1, 2, 2, 3};

bool standard_is_function(const char *name)
{
    return words_find(FUNCTIONS, name) >= 0;
}

static slot_index emit_gates(struct program *program, enum opcode opcode, const GArray *arguments,
                             struct origin origin)
{
    slot_index result = g_array_index(arguments, slot_index, 0);
    for (unsigned i = 1; i < arguments->len; i++)
        result = emit_gate(program, opcode, result, g_array_index(arguments, slot_index, i), origin,
                           i == 1 ? "input 1" : NULL, emit_text(program, "input %u", i + 1));
    return result;
}

bool standard_call_function(const struct frame *frame, const char *name, const GArray *arguments,
                            struct origin origin, slot_index *result)
{
    struct program *program = frame->program;
    enum function function = (enum function)words_find(FUNCTIONS, name);
    unsigned wanted = ARGUMENT_COUNTS[function];
    if (arguments->len == 0 || (wanted > 0 && arguments->len != wanted))
        return refuse_at(frame, origin.place, "%s has %u input%s; give it %u", name, arguments->len,
                         words_plural(arguments->len), wanted > 0 ? wanted : 2);
    const slot_index *slots = &g_array_index(arguments, slot_index, 0);
    if (function == SEL)
        *result = emit_select(program, slots[0], slots[2], slots[1]);
    else if (function == AND || function == OR)
        *result = emit_gates(program, function == AND ? OP_AND : OP_OR, arguments, origin);
    else
        *result = emit_gates(program, OP_XOR, arguments, origin);
    if (function == NOT || function == EQ)
        *result = emit_not(program, *result);
    return true;
}
