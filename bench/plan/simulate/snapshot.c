#include "plan/simulate/snapshot.h"

#include "spec/faults/mutant.h"
#include "spec/faults/names.h"

/* A mutant may read any name before it is written, and any timer's output as a TOF does. */
static bool *find_kept(const struct program *program)
{
    g_autofree bool *is_named = names_find_named(program);
    bool *is_kept = program_find_memories(program);
    for (slot_index slot = program_output_slot(program, 0); slot < program->slot_count; slot++)
        is_kept[slot] |= is_named[slot];
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        is_kept[instruction->target] |= opcode_is_timer(instruction->opcode);
    }
    for (size_t i = 0; i < program->timers->len; i++) {
        const struct timer *timer = program_timer(program, i);
        is_kept[timer->slots + TIMER_RUNNING] = is_kept[timer->slots + TIMER_ELAPSED] = true;
        is_kept[timer->preset] = is_kept[timer->age] = true;
    }
    for (size_t i = 0; i < program->checked_slots->len; i++)
        is_kept[layout_slot(program->checked_slots, i)] = true;
    is_kept[SLOT_STARTED] = true;
    is_kept[SLOT_FALSE] = false;
    return is_kept;
}

struct layout *layout_new(const struct program *program)
{
    g_autofree bool *is_kept = find_kept(program);
    struct layout *layout = g_new0(struct layout, 1);
    layout->program = program;
    layout->slot_count = program->slot_count + SPARE_SLOTS;
    layout->booleans = g_array_new(FALSE, FALSE, sizeof(slot_index));
    layout->numbers = g_array_new(FALSE, FALSE, sizeof(slot_index));
    layout->is_number = g_new0(bool, layout->slot_count);
    layout->position = g_new(uint32_t, layout->slot_count);
    for (slot_index slot = 0; slot < layout->slot_count; slot++) {
        layout->is_number[slot] = program_slot_type(program, slot) != NUMBER_NONE;
        GArray *kept = layout->is_number[slot] ? layout->numbers : layout->booleans;
        layout->position[slot] = slot < program->slot_count && is_kept[slot]
                                     ? g_array_append_val(kept, slot)->len - 1
                                     : NOT_KEPT;
    }
    layout->bit_words = (layout->booleans->len + 63) / 64;
    layout->words = layout->bit_words + layout->numbers->len;
    return layout;
}

void layout_free(struct layout *layout)
{
    if (!layout)
        return;
    g_array_unref(layout->booleans);
    g_array_unref(layout->numbers);
    g_free(layout->is_number);
    g_free(layout->position);
    g_free(layout);
}

bool snapshot_bit(const struct layout *layout, const uint64_t *snapshot, slot_index slot)
{
    uint32_t position = layout->position[slot];
    return position != NOT_KEPT && (snapshot[position / 64] >> (position % 64)) & 1;
}

uint64_t snapshot_number(const struct layout *layout, const uint64_t *snapshot, slot_index slot)
{
    return snapshot[layout->bit_words + layout->position[slot]];
}

bool snapshot_is_running(const struct layout *layout, const uint64_t *snapshot, size_t timer)
{
    return snapshot_bit(layout, snapshot,
                        program_timer(layout->program, timer)->slots + TIMER_RUNNING);
}

nanos snapshot_delay(const struct layout *layout, const uint64_t *snapshot, size_t timer)
{
    const struct timer *own = program_timer(layout->program, timer);
    if (own->preset == SLOT_FALSE)
        return own->delay;
    return CLAMP((nanos)snapshot_number(layout, snapshot, own->preset), 0, LONGEST_DURATION);
}
