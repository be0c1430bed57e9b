#include "spec/parts.h"

#include "spec/cone.h"

static void free_part(void *part)
{
    part_free(part);
}

static uint32_t leader_of(uint32_t *leaders, slot_index slot)
{
    while (leaders[slot] != slot)
        slot = leaders[slot] = leaders[leaders[slot]];
    return slot;
}

static void unite(uint32_t *leaders, slot_index a, slot_index b)
{
    if (a >= FIRST_INPUT_SLOT && b >= FIRST_INPUT_SLOT)
        leaders[leader_of(leaders, a)] = leader_of(leaders, b);
}

static void add_rules(struct cone *cone, const GArray *rules)
{
    for (size_t i = 0; i < rules->len; i++)
        cone_add(cone, program_rule(rules, i)->slot);
}

static void unite_along_instructions(const struct cone *live, uint32_t *leaders)
{
    const struct program *program = live->program;
    for (size_t i = 0; i < live->instructions->len; i++) {
        const struct instruction *instruction =
            program_instruction(program, g_array_index(live->instructions, uint32_t, i));
        slot_index reads[3];
        for (size_t j = instruction_reads(program, instruction, reads); j-- > 0;)
            unite(leaders, reads[j], instruction->target);
        for (slot_index j = 0; opcode_is_timer(instruction->opcode) && j < TIMER_SLOTS; j++)
            unite(leaders, program_timer(program, instruction->b)->slots + j, instruction->target);
    }
}

/* Fills `group_of` for every slot, and returns how many groups there are. */
static uint32_t number_groups(const struct cone *live, uint32_t *leaders, uint32_t *group_of)
{
    const struct program *program = live->program;
    uint32_t count = 0;
    for (size_t i = 0; i < program_output_count(program); i++) {
        uint32_t *group = &group_of[leader_of(leaders, program_output_slot(program, i))];
        if (*group == NO_PART)
            *group = count++;
    }
    /* A rule that touches no output still has to be kept to, so it joins the first part. */
    for (size_t i = 0; i < live->slots->len; i++) {
        uint32_t *group = &group_of[leader_of(leaders, g_array_index(live->slots, slot_index, i))];
        if (*group == NO_PART)
            *group = 0;
    }
    for (slot_index slot = 0; slot < program->slot_count; slot++)
        group_of[slot] = group_of[leader_of(leaders, slot)];
    return count;
}

static uint32_t find_groups(const struct program *program, bool with_nevers, uint32_t *group_of)
{
    g_autoptr(Cone) live = cone_new(program);
    g_autofree uint32_t *leaders = g_new0(uint32_t, program->slot_count);
    for (slot_index slot = 0; slot < program->slot_count; slot++) {
        leaders[slot] = slot;
        group_of[slot] = NO_PART;
    }
    for (size_t i = 0; i < program_output_count(program); i++)
        cone_add(live, program_output_slot(program, i));
    /* A table is one machine, even where an output is constant. */
    for (size_t i = 0; i < program->checked_slots->len; i++) {
        cone_add(live, g_array_index(program->checked_slots, slot_index, i));
        unite(leaders, g_array_index(program->checked_slots, slot_index, i),
              program_output_slot(program, 0));
        unite(leaders, program_output_slot(program, i), program_output_slot(program, 0));
    }
    add_rules(live, program->assumptions);
    if (with_nevers)
        add_rules(live, program->nevers);
    unite_along_instructions(live, leaders);
    return number_groups(live, leaders, group_of);
}

uint32_t *parts_of_slots(const struct program *program)
{
    uint32_t *group_of = g_new0(uint32_t, program->slot_count);
    find_groups(program, false, group_of);
    return group_of;
}

GPtrArray *parts_find(const struct program *program, bool with_nevers)
{
    g_autofree uint32_t *group_of = g_new0(uint32_t, program->slot_count);
    uint32_t count = find_groups(program, with_nevers, group_of);
    GPtrArray *parts = g_ptr_array_new_with_free_func(free_part);
    for (uint32_t group = 0; group < count; group++) {
        struct part *part = part_new();
        for (size_t i = 0; i < program_input_count(program); i++) {
            if (group_of[program_input_slot(i)] == group)
                g_array_append_val(part->inputs, i);
        }
        for (size_t i = 0; i < program_output_count(program); i++) {
            if (group_of[program_output_slot(program, i)] == group)
                g_array_append_val(part->outputs, i);
        }
        part_extract(part, program, group_of, group);
        g_ptr_array_add(parts, part);
    }
    return parts;
}

GPtrArray *parts_only_whole(const struct program *program)
{
    GPtrArray *parts = g_ptr_array_new_with_free_func(free_part);
    g_ptr_array_add(parts, part_whole(program, &program->signals));
    return parts;
}
