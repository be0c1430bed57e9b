#include "plan/forecast/reference.h"

#include "plan/forecast/expected_numbers.h"
#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/batch_store.h"
#include "spec/arithmetic.h"
#include "spec/parts.h"

#include <string.h>

enum {
    WORK_OF_A_MOVE = 400
};

struct state_facts {
    struct bits running;
    uint32_t outputs;
};

struct reference *reference_new(const struct layout *layout, struct trace *trace,
                                unsigned pass_limit)
{
    const struct program *program = layout->program;
    struct reference *reference = g_new(struct reference, 1);
    *reference = (struct reference){
        layout, trace, batch_new(layout), parts_of_slots(program), pass_limit, .twins = 1};
    for (size_t i = 0; i < program->timers->len; i++)
        reference->twins = timer_is_watched(program_timer(program, i)) ? 2 : reference->twins;
    reference->states = key_set_new(reference->twins * layout->words * sizeof(uint64_t));
    reference->facts = TABLE_OF(struct state_facts);
    reference->scratch = g_new(uint64_t, 2 * layout->words + 2 * program_output_count(program));
    return reference;
}

void reference_free(struct reference *reference)
{
    if (!reference)
        return;
    batch_free(reference->batch);
    g_free(reference->part_of);
    key_set_clear(&reference->states);
    table_clear(&reference->facts);
    g_free(reference->scratch);
    g_free(reference);
}

size_t reference_state_count(const struct reference *reference)
{
    return reference->facts.count;
}

const uint64_t *reference_snapshot(const struct reference *reference, uint32_t state)
{
    return key_set_key(&reference->states, state);
}

uint32_t reference_outputs(const struct reference *reference, uint32_t state)
{
    return TABLE_AT(&reference->facts, struct state_facts, state).outputs;
}

void reference_output_values(const struct reference *reference, uint32_t state,
                             struct values *outputs)
{
    const struct layout *layout = reference->layout;
    const uint64_t *snapshot = state == POWER_UP ? NULL : reference_snapshot(reference, state);
    outputs->bits = (struct bits){0};
    for (size_t i = 0, number = 0; i < program_output_count(layout->program); i++) {
        slot_index slot = program_output_slot(layout->program, i);
        if (!layout->is_number[slot])
            bits_set(&outputs->bits, i, snapshot && snapshot_bit(layout, snapshot, slot));
        else
            outputs->numbers[number++] =
                number_in_slot(snapshot ? snapshot_number(layout, snapshot, slot) : 0,
                               program_slot_type(layout->program, slot));
    }
}

struct bits reference_running(const struct reference *reference, uint32_t state)
{
    return TABLE_AT(&reference->facts, struct state_facts, state).running;
}

nanos reference_delay(const struct reference *reference, uint32_t state, size_t timer)
{
    return snapshot_delay(reference->layout, reference_snapshot(reference, state), timer);
}

bool reference_changes_an_output(const struct reference *reference)
{
    for (uint32_t state = 1; state < reference_state_count(reference); state++) {
        if (reference_outputs(reference, state) != reference_outputs(reference, 0))
            return true;
    }
    return false;
}

uint32_t reference_timer_part(const struct reference *reference, size_t timer)
{
    return reference->part_of[program_timer(reference->layout->program, timer)->slots];
}

static void begin_move(const struct reference *reference, uint32_t from, const struct cause *cause)
{
    struct batch *batch = reference->batch;
    struct values inputs;
    batch->live = first_lanes(reference->twins);
    batch->work += WORK_OF_A_MOVE;
    if (from == POWER_UP)
        batch_power_up(batch);
    for (unsigned twin = 0; from != POWER_UP && twin < reference->twins; twin++)
        batch_load(batch, ALL_LANES << twin,
                   reference_snapshot(reference, from) + twin * reference->layout->words);
    trace_inputs(reference->trace, cause->inputs, &inputs);
    batch_set_inputs(batch, &inputs);
    for (size_t i = 0; i < reference->layout->program->timers->len; i++)
        batch->starts[i][0] = batch->starts[i][1] = (nanos)(batch->started[i] = 0);
    for (size_t i = 0; i < cause->age_count; i++) {
        batch->starts[cause->ages[i].timer][0] = -cause->ages[i].least;
        batch->starts[cause->ages[i].timer][1] = -cause->ages[i].most;
    }
    for (struct bits left = cause->expiring; bits_any(left);)
        batch_expire(batch, bits_take_lowest(&left), ALL_LANES);
}

static uint32_t number_outputs(const struct reference *reference)
{
    const struct program *program = reference->layout->program;
    const struct quantities *numeric = &reference->trace->signals->numeric_outputs;
    const struct batch *batch = reference->batch;
    struct expected_outputs expected;
    expected.values = expected.checked = (struct bits){0};
    for (size_t i = 0; i < program_output_count(program); i++) {
        slot_index slot = program_output_slot(program, i);
        enum number_type type = program_slot_type(program, slot);
        uint64_t value = batch_value(batch, slot, 0);
        bool is_checked = value == batch_value(batch, slot, reference->twins - 1) &&
                          (program->checked_slots->len == 0 ||
                           batch_value(batch, layout_slot(program->checked_slots, i), 0));
        if (is_checked && type != NUMBER_NONE)
            is_checked =
                expected_number(number_in_slot(value, type), type, quantities_find(numeric, i),
                                &expected.cells[quantities_number(numeric, i)]);
        bits_set(&expected.checked, i, is_checked);
        bits_set(&expected.values, i, value != 0);
    }
    return trace_number_outputs(reference->trace, &expected);
}

static bool twins_agree(const struct reference *reference)
{
    const struct layout *layout = reference->layout;
    const uint64_t *first = reference->scratch;
    const uint64_t *last = first + (reference->twins - 1) * layout->words;
    bool agree = memcmp(first, last, layout->bit_words * sizeof *first) == 0;
    for (size_t i = 0; reference->twins > 1 && i < layout->program->timers->len; i++)
        agree &= !batch_running(reference->batch, i) ||
                 snapshot_delay(layout, first, i) == snapshot_delay(layout, last, i);
    return agree;
}

static uint32_t number_state(struct reference *reference)
{
    struct trace *trace = reference->trace;
    uint32_t state = 0;
    for (unsigned twin = 0; twin < reference->twins; twin++)
        batch_save(reference->batch, twin, reference->scratch + twin * reference->layout->words);
    if (trace->is_exhausted || !twins_agree(reference))
        return NOT_ALLOWED;
    trace->is_exhausted |=
        !key_set_add(&reference->states, reference->scratch, &state, &trace->exhaustion);
    if (!trace->is_exhausted && state == reference->facts.count) {
        struct state_facts facts = {.outputs = number_outputs(reference)};
        for (size_t i = 0; i < reference->layout->program->timers->len; i++)
            bits_set(&facts.running, i,
                     batch_running(reference->batch, i) &&
                         reference_timer_part(reference, i) != NO_PART);
        trace->is_exhausted |= !table_append(&reference->facts, &facts, &trace->exhaustion);
    }
    return trace->is_exhausted ? NOT_ALLOWED : state;
}

static void note_failed_check(struct reference *reference)
{
    const struct program *program = reference->layout->program;
    for (size_t i = 0; !reference->failed_check && i < program->checks->len; i++) {
        if (reference->batch->slots[program_check(program, i)->slot] & reference->batch->live)
            reference->failed_check = program_check(program, i);
    }
}

static struct effect end_move(struct reference *reference, struct effect effect)
{
    const struct batch *batch = reference->batch;
    effect.next = NOT_ALLOWED;
    if (batch_allowed(batch) != batch->live)
        return effect;
    if (batch_stopped(batch)) {
        note_failed_check(reference);
        return effect;
    }
    for (size_t i = 0; i < reference->layout->program->timers->len; i++)
        bits_set(&effect.started, i, batch->started[i] != 0);
    effect.next = number_state(reference);
    return effect;
}

/* Adds the outputs that have moved again to the glitches. A Grafcet shows only the end of its
 * passes. */
static void note_outputs(const struct reference *reference, struct bits *moved,
                         struct effect *effect)
{
    const struct program *program = reference->layout->program;
    uint64_t *shown = reference->scratch + 2 * reference->layout->words;
    slot_index first = program_output_slot(program, 0);
    for (size_t i = program->repeats_until_stable ? 0 : program_output_count(program); i-- > 0;) {
        uint64_t value = batch_value(reference->batch, first + (slot_index)i, 0);
        if (moved && value != shown[i])
            bits_set(bits_get(*moved, i) ? &effect->glitches : moved, i, true);
        shown[i] = value;
    }
}

struct effect reference_settle(struct reference *reference, uint32_t from,
                               const struct cause *cause)
{
    struct batch *batch = reference->batch;
    struct effect effect = {0};
    struct bits moved = {0};
    begin_move(reference, from, cause);
    note_outputs(reference, NULL, &effect);
    while (batch_pass(batch) != 0 && !batch_stopped(batch) && batch_allowed(batch) == batch->live) {
        note_outputs(reference, &moved, &effect);
        if (++effect.passes > reference->pass_limit) {
            reference->has_oscillated = true;
            return (struct effect){.next = OSCILLATES};
        }
    }
    if (reference->avoids_glitches && from != POWER_UP && bits_any(effect.glitches))
        return (struct effect){.next = NOT_ALLOWED};
    effect.passes = MAX(effect.passes, 1);
    effect = end_move(reference, effect);
    if (is_state(effect.next))
        reference->most_passes = MAX(reference->most_passes, effect.passes);
    return effect;
}

struct effect reference_scan(struct reference *reference, uint32_t from, const struct cause *cause)
{
    if (reference->layout->program->repeats_until_stable)
        return reference_settle(reference, from, cause);
    begin_move(reference, from, cause);
    batch_pass(reference->batch);
    return end_move(reference, (struct effect){.passes = 1});
}
