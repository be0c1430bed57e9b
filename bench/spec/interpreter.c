#include "spec/interpreter.h"

#include <string.h>

enum timer_phase {
    TIMER_OFF,
    TIMER_RUNNING,
    TIMER_ELAPSED,
};

struct timer {
    enum timer_phase phase;
    nanos expiry;
};

struct interpreter {
    const struct program *program;
    bool *slots;
    bool *previous_slots;
    struct timer *timers;
};

struct interpreter *interpreter_new(const struct program *program)
{
    struct interpreter *interpreter = g_new0(struct interpreter, 1);
    interpreter->program = program;
    interpreter->slots = g_new0(bool, program->slot_count);
    interpreter->previous_slots = g_new0(bool, program->slot_count);
    interpreter->timers = g_new0(struct timer, program->delays->len);
    interpreter_reset(interpreter);
    return interpreter;
}

void interpreter_free(struct interpreter *interpreter)
{
    if (!interpreter)
        return;
    g_free(interpreter->slots);
    g_free(interpreter->previous_slots);
    g_free(interpreter->timers);
    g_free(interpreter);
}

void interpreter_reset(struct interpreter *interpreter)
{
    memset(interpreter->slots, 0, interpreter->program->slot_count * sizeof(bool));
    interpreter->slots[SLOT_TRUE] = true;
    for (size_t i = 0; i < interpreter->program->delays->len; i++)
        interpreter->timers[i].phase = TIMER_OFF;
}

/* Starts a timer that is off if `start` holds, and lets a running one elapse. */
static void count(struct timer *timer, bool start, nanos delay, nanos now)
{
    if (timer->phase == TIMER_OFF && start)
        *timer = (struct timer){.phase = TIMER_RUNNING, .expiry = now + delay};
    if (timer->phase == TIMER_RUNNING && now >= timer->expiry)
        timer->phase = TIMER_ELAPSED;
}

static bool run_timer(struct interpreter *interpreter, const struct instruction *instruction,
                      nanos now)
{
    struct timer *timer = &interpreter->timers[instruction->b];
    nanos delay = g_array_index(interpreter->program->delays, nanos, instruction->b);
    bool input = interpreter->slots[instruction->a];
    bool was_on = interpreter->slots[instruction->target];

    if (instruction->opcode == OP_TON) {
        count(timer, input, delay, now);
        if (!input)
            timer->phase = TIMER_OFF;
        return timer->phase == TIMER_ELAPSED;
    }
    if (instruction->opcode == OP_TOF) {
        count(timer, !input && was_on, delay, now);
        if (input || timer->phase == TIMER_ELAPSED)
            timer->phase = TIMER_OFF;
        return input || timer->phase == TIMER_RUNNING;
    }
    /* A pulse runs its full length, and is armed again only once its input is false. */
    count(timer, input, delay, now);
    if (timer->phase == TIMER_ELAPSED && !input)
        timer->phase = TIMER_OFF;
    return timer->phase == TIMER_RUNNING;
}

static bool execute(struct interpreter *interpreter, const struct instruction *instruction,
                    nanos now)
{
    const bool *slots = interpreter->slots;
    switch (instruction->opcode) {
    case OP_COPY:
        return slots[instruction->a];
    case OP_NOT:
        return !slots[instruction->a];
    case OP_AND:
        return slots[instruction->a] && slots[instruction->b];
    case OP_OR:
        return slots[instruction->a] || slots[instruction->b];
    case OP_XOR:
        return slots[instruction->a] != slots[instruction->b];
    case OP_SR:
        return slots[instruction->a] || (slots[instruction->target] && !slots[instruction->b]);
    case OP_RS:
        return !slots[instruction->b] && (slots[instruction->a] || slots[instruction->target]);
    case OP_TON:
    case OP_TOF:
    case OP_TP:
        break;
    }
    return run_timer(interpreter, instruction, now);
}

bool interpreter_scan(struct interpreter *interpreter, struct bits inputs, nanos now)
{
    const struct program *program = interpreter->program;
    size_t size = program->slot_count * sizeof(bool);
    memcpy(interpreter->previous_slots, interpreter->slots, size);

    for (size_t i = 0; i < program_input_count(program); i++)
        interpreter->slots[program_input_slot(i)] = bits_get(inputs, i);
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction =
            &g_array_index(program->instructions, struct instruction, i);
        interpreter->slots[instruction->target] = execute(interpreter, instruction, now);
    }
    interpreter->slots[SLOT_STARTED] = true;
    return memcmp(interpreter->previous_slots, interpreter->slots, size) != 0;
}

struct bits interpreter_outputs(const struct interpreter *interpreter)
{
    struct bits outputs = {0};
    for (size_t i = 0; i < program_output_count(interpreter->program); i++)
        bits_set(&outputs, i, interpreter->slots[program_output_slot(interpreter->program, i)]);
    return outputs;
}

nanos interpreter_next_expiry(const struct interpreter *interpreter)
{
    nanos next = FOREVER;
    for (size_t i = 0; i < interpreter->program->delays->len; i++) {
        if (interpreter->timers[i].phase == TIMER_RUNNING)
            next = MIN(next, interpreter->timers[i].expiry);
    }
    return next;
}
