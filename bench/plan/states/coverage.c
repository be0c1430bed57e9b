#include "plan/states/coverage.h"

#include "plan/states/couple_set.h"

#include "spec/interpreter.h"

/* A blinker in a long hold shows nothing new after this many changes. */
enum {
    MOST_EXPIRIES_IN_A_STEP = 10000
};

struct follower {
    const struct machine *machine;
    int columns[MAX_MACHINE_INPUTS]; /* of each input in the sequence, or -1 */
    uint8_t *tested;
    uint32_t state;
    uint32_t combination;

    /* With timers, the table does not know the time, so the program itself is run. */
    struct interpreter *interpreter;
    uint8_t *key;
    nanos now;
};

static uint32_t combination_of(const struct follower *follower, struct bits inputs)
{
    uint32_t combination = 0;
    for (unsigned i = 0; i < follower->machine->input_count; i++)
        combination |=
            (uint32_t)(follower->columns[i] >= 0 && bits_get(inputs, (size_t)follower->columns[i]))
            << i;
    return combination;
}

static void mark(struct follower *follower, uint32_t state)
{
    uint32_t couple = machine_couple(follower->machine, state, follower->combination);
    if (is_state(state) && is_state(machine_next(follower->machine, couple)))
        follower->tested[couple] = 1;
}

static void apply(struct follower *follower, uint32_t combination)
{
    const struct machine *machine = follower->machine;
    follower->combination = combination;
    uint32_t next =
        follower->state == POWER_UP
            ? machine->initial[combination]
            : machine_next(machine, machine_couple(machine, follower->state, combination));
    mark(follower, follower->state);
    mark(follower, next);
    follower->state = next;
    if (follower->interpreter && is_state(next))
        interpreter_settle(follower->interpreter, (struct bits){{combination}}, follower->now);
}

static void let_time_pass(struct follower *follower, nanos duration)
{
    follower->now += duration;
    for (int i = 0; i < MOST_EXPIRIES_IN_A_STEP && is_state(follower->state); i++) {
        nanos expiry = interpreter_next_expiry(follower->interpreter);
        if (expiry > follower->now)
            return;
        bool settled = interpreter_settle(follower->interpreter,
                                          (struct bits){{follower->combination}}, expiry);
        lanes_key_of(follower->machine->lanes, interpreter_slots(follower->interpreter),
                     follower->key);
        follower->state =
            settled ? key_set_find(&follower->machine->states, follower->key) : OSCILLATES;
        mark(follower, follower->state);
    }
}

static void follow_segment(struct follower *follower, const struct sequence *sequence,
                           const struct segment *segment, const struct timing *timing)
{
    follower->state = POWER_UP;
    if (follower->interpreter)
        interpreter_reset(follower->interpreter);
    for (size_t i = segment->first;
         i < segment->end && (is_state(follower->state) || i == segment->first); i++) {
        struct step step = sequence_step(sequence, i);
        uint32_t combination = combination_of(follower, step.inputs);
        if (i == segment->first || combination != follower->combination)
            apply(follower, combination);
        if (follower->interpreter)
            let_time_pass(follower, step.hold > 0 ? step.hold : timing->period);
    }
}

bool coverage_measure(const struct machine *machine, const struct sequence *sequence,
                      const struct timing *timing, size_t *covered, struct error *error)
{
    const struct program *program = machine->program;
    g_autofree uint8_t *tested = couple_set_new(machine, error);
    g_autofree uint8_t *key = g_malloc(machine->lanes->key_size);
    g_autoptr(Interpreter) interpreter = program->timers->len > 0 ? interpreter_new(program) : NULL;
    struct follower follower = {
        .machine = machine, .tested = tested, .interpreter = interpreter, .key = key};
    if (!tested)
        return false;
    for (unsigned i = 0; i < machine->input_count; i++)
        follower.columns[i] =
            names_find(sequence->signals.inputs, names_at(program->signals.inputs, i));
    for (size_t i = 0; i < sequence->segments->len; i++)
        follow_segment(&follower, sequence, sequence_segment(sequence, i), timing);
    *covered = couple_set_count(machine, tested);
    return true;
}
