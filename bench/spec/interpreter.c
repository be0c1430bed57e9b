#include "spec/interpreter.h"

#include "spec/arithmetic.h"

#include <string.h>

struct interpreter {
    const struct program *program;
    uint64_t *slots;
    uint64_t *previous_slots;
    nanos *expiries;
};

struct interpreter *interpreter_new(const struct program *program)
{
    struct interpreter *interpreter = g_new0(struct interpreter, 1);
    interpreter->program = program;
    interpreter->slots = g_new0(uint64_t, program->slot_count);
    interpreter->previous_slots = g_new0(uint64_t, program->slot_count);
    interpreter->expiries = g_new0(nanos, program->timers->len);
    return interpreter;
}

void interpreter_free(struct interpreter *interpreter)
{
    if (!interpreter)
        return;
    g_free(interpreter->slots);
    g_free(interpreter->previous_slots);
    g_free(interpreter->expiries);
    g_free(interpreter);
}

void interpreter_reset(struct interpreter *interpreter)
{
    memset(interpreter->slots, 0, interpreter->program->slot_count * sizeof(uint64_t));
}

static uint64_t *phase_of(const struct interpreter *interpreter, size_t timer)
{
    return interpreter->slots + program_timer(interpreter->program, timer)->slots;
}

/* Returns whether the pass changed anything. */
static bool pass(struct interpreter *interpreter, nanos now)
{
    const struct program *program = interpreter->program;
    size_t size = program->slot_count * sizeof(uint64_t);
    memcpy(interpreter->previous_slots, interpreter->slots, size);
    for (size_t i = 0; i < program->timers->len; i++) {
        uint64_t *phase = phase_of(interpreter, i);
        if (phase[TIMER_RUNNING] && now >= interpreter->expiries[i]) {
            phase[TIMER_RUNNING] = 0;
            phase[TIMER_ELAPSED] = UINT64_MAX;
        }
    }
    program_pass(program, interpreter->slots);
    for (size_t i = 0; i < program->timers->len; i++) {
        if (phase_of(interpreter, i)[TIMER_JUST_STARTED])
            interpreter->expiries[i] = now + program_timer(program, i)->delay;
    }
    return memcmp(interpreter->previous_slots, interpreter->slots, size) != 0;
}

static void load(uint64_t *slots, size_t count, const struct quantities *numeric,
                 const struct values *values)
{
    for (size_t i = 0; i < count; i++)
        slots[i] = bits_get(values->bits, i) ? UINT64_MAX : 0;
    for (size_t i = 0; i < numeric->count; i++)
        slots[numeric->of[i].signal] = slot_of_number(values->numbers[i]);
}

void interpreter_set_outputs(struct interpreter *interpreter, const struct values *outputs)
{
    const struct program *program = interpreter->program;
    load(interpreter->slots + program_output_slot(program, 0), program_output_count(program),
         &program->signals.numeric_outputs, outputs);
}

bool interpreter_scan(struct interpreter *interpreter, const struct values *inputs, nanos now)
{
    const struct program *program = interpreter->program;
    load(interpreter->slots + program_input_slot(0), program_input_count(program),
         &program->signals.numeric_inputs, inputs);
    bool changed = pass(interpreter, now);
    /* A chart that takes longer, or oscillates, goes on in the next scan. */
    size_t most_passes =
        program->repeats_until_stable ? 4 * (size_t)program->variables->len + 8 : 1;
    for (size_t passes = 1; changed && passes < most_passes; passes++)
        changed = pass(interpreter, now);
    return changed;
}

bool interpreter_settle(struct interpreter *interpreter, const struct values *inputs, nanos now)
{
    enum {
        MOST_SCANS = 1024
    };
    for (int scans = 0; scans < MOST_SCANS; scans++) {
        if (!interpreter_scan(interpreter, inputs, now))
            return true;
    }
    return false;
}

void interpreter_outputs(const struct interpreter *interpreter, struct values *outputs)
{
    const uint64_t *slots = interpreter->slots + program_output_slot(interpreter->program, 0);
    const struct quantities *numeric = &interpreter->program->signals.numeric_outputs;
    struct bits levels = {0};
    for (size_t i = program_output_count(interpreter->program); i-- > 0;)
        bits_set(&levels, i, slots[i] != 0);
    outputs->bits = bits_without(levels, numeric->signals);
    for (size_t i = 0; i < numeric->count; i++)
        outputs->numbers[i] = number_in_slot(slots[numeric->of[i].signal]);
}

const uint64_t *interpreter_slots(const struct interpreter *interpreter)
{
    return interpreter->slots;
}

nanos interpreter_next_expiry(const struct interpreter *interpreter)
{
    nanos next = FOREVER;
    for (size_t i = 0; i < interpreter->program->timers->len; i++) {
        if (phase_of(interpreter, i)[TIMER_RUNNING])
            next = MIN(next, interpreter->expiries[i]);
    }
    return next;
}
