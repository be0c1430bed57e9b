#include "spec/cone.h"

struct cone *cone_new(const struct program *program)
{
    struct cone *cone = g_new0(struct cone, 1);
    cone->program = program;
    cone->instructions = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    cone->slots = g_array_new(FALSE, FALSE, sizeof(slot_index));
    cone->first_writer = g_new0(uint32_t, program->slot_count);
    cone->next_writer = g_new0(uint32_t, program->instructions->len + 1);
    cone->has_slot = g_new0(bool, program->slot_count);
    for (uint32_t i = 0; i < program->instructions->len; i++) {
        uint32_t *first = &cone->first_writer[program_instruction(program, i)->target];
        cone->next_writer[i] = *first;
        *first = i + 1;
    }
    return cone;
}

void cone_free(struct cone *cone)
{
    if (!cone)
        return;
    g_array_unref(cone->instructions);
    g_array_unref(cone->slots);
    g_free(cone->first_writer);
    g_free(cone->next_writer);
    g_free(cone->has_slot);
    g_free(cone);
}

void cone_empty(struct cone *cone)
{
    for (size_t i = 0; i < cone->slots->len; i++)
        cone->has_slot[g_array_index(cone->slots, slot_index, i)] = false;
    g_array_set_size(cone->slots, 0);
    g_array_set_size(cone->instructions, 0);
}

static void include(struct cone *cone, slot_index slot)
{
    if (slot < FIRST_INPUT_SLOT || cone->has_slot[slot])
        return;
    cone->has_slot[slot] = true;
    g_array_append_val(cone->slots, slot);
}

void cone_add(struct cone *cone, slot_index slot)
{
    size_t done = cone->slots->len;
    for (include(cone, slot); done < cone->slots->len; done++) {
        slot_index written = g_array_index(cone->slots, slot_index, done);
        for (uint32_t writer = cone->first_writer[written]; writer != 0;
             writer = cone->next_writer[writer - 1]) {
            uint32_t index = writer - 1;
            slot_index reads[3];
            g_array_append_val(cone->instructions, index);
            for (size_t i = instruction_reads(cone->program,
                                              program_instruction(cone->program, index), reads);
                 i-- > 0;)
                include(cone, reads[i]);
        }
    }
}

bool cone_has(const struct cone *cone, slot_index slot)
{
    return cone->has_slot[slot];
}
