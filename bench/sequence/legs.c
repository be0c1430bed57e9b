#include "sequence/legs.h"

#include "base/key_set.h"
#include "base/memory.h"
#include "sequence/step_numbers.h"

struct legs {
    const struct sequence *sequence;
    uint32_t *leg_of;      /* for each step; NULL if there are no legs */
    uint32_t *state_after; /* likewise */
};

/* A step, and the steps before it back to the last rest. Its state goes with its outputs. */
struct prefix {
    uint32_t before;
    uint32_t state;
    nanos hold;
    struct bits inputs;
};

struct labelled_numbers {
    uint64_t label;
    double numbers[MAX_NUMBERS];
};

struct finder {
    struct legs *legs;
    struct key_set states;
    struct key_set prefixes;
    struct error ignored;
};

static bool number_state(struct finder *finder, size_t step)
{
    const struct sequence *sequence = finder->legs->sequence;
    struct labelled_numbers key = {.label = sequence_step(sequence, step).state};
    uint32_t *state = &finder->legs->state_after[step];
    *state = (uint32_t)key.label;
    if (sequence->signals.numeric_inputs.count == 0)
        return true;
    for (size_t i = 0; i < sequence->signals.numeric_inputs.count; i++)
        key.numbers[i] = cell_final_value(step_input_cell(sequence, step, i));
    bool is_numbered = key_set_add(&finder->states, &key, state, &finder->ignored);
    ++*state;
    return is_numbered;
}

static bool extend(struct finder *finder, size_t index, uint32_t *prefix)
{
    struct step step = sequence_step(finder->legs->sequence, index);
    struct prefix key = {*prefix, finder->legs->state_after[index], step.hold, step.inputs};
    return key_set_add(&finder->prefixes, &key, prefix, &finder->ignored);
}

/* A leg's number is that of its last prefix. Its first is the step of the rest before it. */
static bool find_in_segment(struct finder *finder, const struct segment *segment)
{
    uint32_t prefix = NO_LEG;
    for (size_t first = segment->first, step = first; step < segment->end; step++) {
        if (!number_state(finder, step) || !extend(finder, step, &prefix))
            return false;
        if (sequence_step(finder->legs->sequence, step).state == NO_TEXT)
            continue;
        while (first <= step)
            finder->legs->leg_of[first++] = prefix;
        prefix = NO_LEG + 1;
        if (!extend(finder, step, &prefix))
            return false;
    }
    return true;
}

static bool make_room(struct finder *finder)
{
    struct legs *legs = finder->legs;
    legs->leg_of = memory_take(legs->sequence->step_count, sizeof(uint32_t), &finder->ignored);
    legs->state_after = memory_take(legs->sequence->step_count, sizeof(uint32_t), &finder->ignored);
    for (size_t i = 0; legs->leg_of && legs->state_after && i < legs->sequence->step_count; i++) {
        legs->leg_of[i] = NO_LEG;
        legs->state_after[i] = sequence_step(legs->sequence, i).state;
    }
    return legs->leg_of && legs->state_after;
}

struct legs *legs_find(const struct sequence *sequence)
{
    struct legs *legs = g_new0(struct legs, 1);
    size_t numbers = sequence->signals.numeric_inputs.count;
    struct finder finder = {
        legs, key_set_new(offsetof(struct labelled_numbers, numbers) + numbers * sizeof(double)),
        .prefixes = key_set_new(sizeof(struct prefix))};
    bool are_found = true;
    legs->sequence = sequence;
    for (size_t i = 0; are_found && i < sequence->segments->len; i++) {
        if (sequence_segment_has_rests(sequence, i))
            are_found = (legs->leg_of || make_room(&finder)) &&
                        find_in_segment(&finder, sequence_segment(sequence, i));
    }
    key_set_clear(&finder.states);
    key_set_clear(&finder.prefixes);
    if (!are_found)
        g_clear_pointer(&legs, legs_free);
    return legs;
}

void legs_free(struct legs *legs)
{
    if (!legs)
        return;
    g_free(legs->leg_of);
    g_free(legs->state_after);
    g_free(legs);
}

uint32_t legs_leg_of(const struct legs *legs, size_t step)
{
    return legs->leg_of ? legs->leg_of[step] : NO_LEG;
}

uint32_t legs_state_after(const struct legs *legs, size_t step)
{
    return legs->state_after ? legs->state_after[step] : sequence_step(legs->sequence, step).state;
}
