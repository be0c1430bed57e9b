#include "spec/interpreter.h"

#include "spec/pass.h"

#include <string.h>

struct interpreter {
    const struct program *program;
    uint64_t *slots;
    GArray *memories;   /* slot_index: all that one pass leaves to the next */
    uint64_t *previous; /* their values before the latest pass */
    nanos *starts;      /* of each timer */
};

static GArray *list_memories(const struct program *program)
{
    g_autofree bool *is_memory = program_find_memories(program);
    GArray *memories = g_array_new(FALSE, FALSE, sizeof(slot_index));
    is_memory[SLOT_STARTED] = true;
    for (size_t i = 0; i < program->timers->len; i++) {
        is_memory[program_timer(program, i)->slots + TIMER_RUNNING] = true;
        is_memory[program_timer(program, i)->slots + TIMER_ELAPSED] = true;
    }
    for (slot_index slot = 0; slot < program->slot_count; slot++) {
        if (is_memory[slot])
            g_array_append_val(memories, slot);
    }
    return memories;
}

struct interpreter *interpreter_new(const struct program *program)
{
    struct interpreter *interpreter = g_new0(struct interpreter, 1);
    interpreter->program = program;
    interpreter->slots = g_new0(uint64_t, program->slot_count);
    interpreter->memories = list_memories(program);
    interpreter->previous = g_new0(uint64_t, interpreter->memories->len);
    interpreter->starts = g_new0(nanos, program->timers->len);
    return interpreter;
}

void interpreter_free(struct interpreter *interpreter)
{
    if (!interpreter)
        return;
    g_free(interpreter->slots);
    g_array_unref(interpreter->memories);
    g_free(interpreter->previous);
    g_free(interpreter->starts);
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

static nanos delay_of(const struct interpreter *interpreter, size_t index)
{
    const struct timer *timer = program_timer(interpreter->program, index);
    if (timer->preset == SLOT_FALSE)
        return timer->delay;
    return CLAMP((nanos)interpreter->slots[timer->preset], 0, LONGEST_DURATION);
}

static void age_timer(struct interpreter *interpreter, size_t index, nanos now)
{
    const struct timer *timer = program_timer(interpreter->program, index);
    uint64_t *phase = phase_of(interpreter, index);
    nanos age = now - interpreter->starts[index];
    nanos delay = delay_of(interpreter, index);
    if (timer->age != SLOT_FALSE)
        interpreter->slots[timer->age] = (uint64_t)MIN(age, delay);
    if (age >= delay) {
        phase[TIMER_RUNNING] = 0;
        phase[TIMER_ELAPSED] = UINT64_MAX;
    }
}

/* Returns whether another pass could do otherwise. */
static bool pass(struct interpreter *interpreter, nanos now)
{
    const struct program *program = interpreter->program;
    const slot_index *memories = &g_array_index(interpreter->memories, slot_index, 0);
    size_t memory_count = interpreter->memories->len;
    uint64_t *slots = interpreter->slots;
    uint64_t changed = 0;
    for (size_t i = 0; i < program->timers->len; i++) {
        if (phase_of(interpreter, i)[TIMER_RUNNING])
            age_timer(interpreter, i, now);
    }
    for (size_t i = 0; i < memory_count; i++)
        interpreter->previous[i] = slots[memories[i]];
    program_pass(program, slots);
    for (size_t i = 0; i < program->timers->len; i++) {
        if (phase_of(interpreter, i)[TIMER_JUST_STARTED]) {
            interpreter->starts[i] = now;
            slots[program_timer(program, i)->age] = 0; /* with none, SLOT_FALSE is 0 anyway */
            changed = 1;
        }
    }
    for (size_t i = 0; i < memory_count; i++)
        changed |= interpreter->previous[i] ^ slots[memories[i]];
    return changed != 0;
}

void interpreter_set_outputs(struct interpreter *interpreter, const struct values *outputs)
{
    program_load_outputs(interpreter->program, interpreter->slots, outputs);
}

bool interpreter_scan(struct interpreter *interpreter, const struct values *inputs, nanos now)
{
    const struct program *program = interpreter->program;
    program_load_inputs(program, interpreter->slots, inputs);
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
        outputs->numbers[i] =
            number_in_slot(slots[numeric->of[i].signal], type_in_slot(&numeric->of[i]));
}

const uint64_t *interpreter_slots(const struct interpreter *interpreter)
{
    return interpreter->slots;
}

nanos interpreter_next_expiry(const struct interpreter *interpreter)
{
    nanos next = FOREVER;
    for (size_t i = 0; i < interpreter->program->timers->len; i++) {
        bool shows_age = program_timer(interpreter->program, i)->age != SLOT_FALSE;
        if (phase_of(interpreter, i)[TIMER_RUNNING])
            next = MIN(next, interpreter->starts[i] + (shows_age ? 0 : delay_of(interpreter, i)));
    }
    return next;
}

const struct check *interpreter_failed_check(const struct interpreter *interpreter)
{
    for (size_t i = 0; i < interpreter->program->checks->len; i++) {
        const struct check *check = program_check(interpreter->program, i);
        if (interpreter->slots[check->slot])
            return check;
    }
    return NULL;
}
