#include "plan/forecast/milestones.h"

#include "plan/simulate/batch_store.h"

#define FINEST_PITCH (10 * MILLISECOND)

/* Lane 0 stays where it is, for the others to be compared with. */
enum {
    LOOKS_AT_ONCE = LANES - 1,
    MOST_LOOKS = 8 * LOOKS_AT_ONCE,
};

struct lookout {
    struct reference *reference;
    uint32_t state;
    const struct cause *cause;
};

static uint64_t unlike_first_lane(const struct batch *batch, slot_index slot)
{
    if (!batch->layout->is_number[slot])
        return batch->slots[slot] ^ -(batch->slots[slot] & 1);
    uint64_t unlike = 0;
    for (unsigned lane = 1; batch_varies(batch, slot) && lane < LANES; lane++)
        unlike |= (uint64_t)(batch_value(batch, slot, lane) != batch_value(batch, slot, 0)) << lane;
    return unlike;
}

/* Every comparison counts, since a change of inputs could bring it to bear. */
static uint64_t changed_lanes(const struct lookout *lookout)
{
    const struct reference *reference = lookout->reference;
    const struct layout *layout = reference->layout;
    uint64_t changed = 0;
    for (size_t i = 0; i < layout->program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(layout->program, i);
        if (instruction->opcode == OP_LESS || instruction->opcode == OP_EQUAL)
            changed |= unlike_first_lane(reference->batch, instruction->target);
    }
    for (size_t i = 0; i < layout->booleans->len; i++)
        changed |= unlike_first_lane(reference->batch, layout_slot(layout->booleans, i));
    for (struct bits left =
             trace_checked(reference->trace, reference_outputs(reference, lookout->state));
         bits_any(left);)
        changed |= unlike_first_lane(reference->batch,
                                     program_output_slot(layout->program, bits_take_lowest(&left)));
    return changed;
}

/* Lane n looks n pitches beyond `from`. Gives the first that sees a change, or 0. */
static unsigned look(const struct lookout *lookout, nanos from, nanos pitch)
{
    struct reference *reference = lookout->reference;
    struct batch *batch = reference->batch;
    struct values inputs;
    batch->live = ALL_LANES;
    batch_load(batch, ALL_LANES, reference_snapshot(reference, lookout->state));
    trace_inputs(reference->trace, lookout->cause->inputs, &inputs);
    batch_set_inputs(batch, &inputs);
    for (size_t i = 0; i < lookout->cause->age_count; i++) {
        const struct age *age = &lookout->cause->ages[i];
        nanos oldest = MAX(reference_delay(reference, lookout->state, age->timer) - MILLISECOND, 0);
        for (nanos lane = 0; lane < LANES; lane++)
            batch->starts[age->timer][lane] =
                -CLAMP(age->least + (lane > 0 ? from + lane * pitch : 0), 0, oldest);
    }
    batch_pass(batch);
    uint64_t changed = changed_lanes(lookout);
    changed |= batch_settle(batch, reference->pass_limit);
    changed = (changed | changed_lanes(lookout)) & ~UINT64_C(1);
    return changed ? lowest_bit(changed) : 0;
}

bool milestone_find(struct reference *reference, uint32_t state, const struct cause *cause,
                    nanos horizon, nanos *after, nanos *by)
{
    struct lookout lookout = {reference, state, cause};
    nanos pitch = MAX(duration_round_up(horizon / MOST_LOOKS, MILLISECOND), FINEST_PITCH);
    for (nanos from = 0; from < horizon;) {
        unsigned lane = look(&lookout, from, pitch);
        from += (lane == 0 ? LOOKS_AT_ONCE : lane - 1) * pitch;
        if (lane == 0)
            continue;
        if (pitch == FINEST_PITCH) {
            *after = from;
            *by = from + pitch;
            return true;
        }
        pitch = MAX(duration_round_up(pitch / (LOOKS_AT_ONCE - 1), MILLISECOND), FINEST_PITCH);
    }
    return false;
}
