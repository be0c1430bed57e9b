#include "spec/extract.h"

#include "spec/emit.h"

#define UNMAPPED UINT32_MAX

struct extraction {
    const struct program *whole;
    struct program *program;
    const uint32_t *group_of;
    uint32_t group;
    slot_index *slots;     /* from the whole's */
    uint32_t *timers;      /* likewise, plus 1 */
    uint32_t *kept_before; /* for each of the whole's instructions, and for its end */
};

struct part *part_new(void)
{
    struct part *part = g_new0(struct part, 1);
    part->inputs = g_array_new(FALSE, FALSE, sizeof(size_t));
    part->outputs = g_array_new(FALSE, FALSE, sizeof(size_t));
    return part;
}

void part_free(struct part *part)
{
    if (!part)
        return;
    program_free(part->program);
    g_array_unref(part->inputs);
    g_array_unref(part->outputs);
    g_free(part);
}

static bool takes(const struct extraction *extraction, slot_index slot)
{
    return !extraction->group_of || slot < FIRST_INPUT_SLOT ||
           extraction->group_of[slot] == extraction->group;
}

/* Slots keep their order, so that variables stay sorted and a timer's slots stay together. */
static void map_slots(struct extraction *extraction, const struct part *part)
{
    const struct program *whole = extraction->whole;
    struct program *program = extraction->program;
    for (slot_index slot = 0; slot < whole->slot_count; slot++)
        extraction->slots[slot] = slot < FIRST_INPUT_SLOT ? slot : UNMAPPED;
    for (size_t i = 0; i < part->inputs->len; i++) {
        names_intern(program->signals.inputs,
                     names_at(whole->signals.inputs, part_index(part->inputs, i)));
        extraction->slots[program_input_slot(part_index(part->inputs, i))] = program_input_slot(i);
    }
    for (size_t i = 0; i < part->outputs->len; i++) {
        names_intern(program->signals.outputs,
                     names_at(whole->signals.outputs, part_index(part->outputs, i)));
        extraction->slots[program_output_slot(whole, part_index(part->outputs, i))] =
            program_output_slot(program, i);
    }
    program->slot_count = program_output_slot(program, part->outputs->len);
    for (slot_index slot = 0; slot < whole->slot_count; slot++) {
        if (extraction->slots[slot] == UNMAPPED && takes(extraction, slot))
            extraction->slots[slot] = (slot_index)program->slot_count++;
    }
}

/* Gives its index in the part. */
static uint32_t copy_timer(const struct extraction *extraction, uint32_t index)
{
    GArray *timers = extraction->program->timers;
    if (extraction->timers[index] == 0) {
        struct timer timer = *program_timer(extraction->whole, index);
        timer.slots = extraction->slots[timer.slots];
        extraction->timers[index] = g_array_append_val(timers, timer)->len;
    }
    return extraction->timers[index] - 1;
}

static void copy_instructions(const struct extraction *extraction)
{
    const struct program *whole = extraction->whole;
    struct program *program = extraction->program;
    const slot_index *slots = extraction->slots;
    for (size_t i = 0; i < whole->instructions->len; i++) {
        struct instruction instruction = *program_instruction(whole, i);
        if (takes(extraction, instruction.target))
            emit_into(program, instruction.opcode, slots[instruction.target], slots[instruction.a],
                      opcode_is_timer(instruction.opcode) ? copy_timer(extraction, instruction.b)
                                                          : slots[instruction.b]);
        extraction->kept_before[i + 1] = program->instructions->len;
    }
}

static void copy_rules(const struct extraction *extraction, const GArray *from, GArray *to)
{
    for (size_t i = 0; i < from->len; i++) {
        struct rule rule = *program_rule(from, i);
        rule.slot = extraction->slots[rule.slot];
        if (rule.slot != UNMAPPED)
            g_array_append_val(to, rule);
    }
}

static void copy_descriptions(const struct extraction *extraction, struct part *part)
{
    const struct program *whole = extraction->whole;
    for (size_t i = 0; i < whole->variables->len; i++) {
        struct variable variable = *program_variable(whole, i);
        variable.slot = extraction->slots[variable.slot];
        if (variable.slot != UNMAPPED)
            g_array_append_val(part->program->variables, variable);
    }
    for (size_t i = 0; i < whole->sites->len; i++) {
        struct site site = g_array_index(whole->sites, struct site, i);
        if (!takes(extraction, program_instruction(whole, site.instruction)->target))
            continue;
        site.instruction = extraction->kept_before[site.instruction];
        g_array_append_val(part->program->sites, site);
    }
    program_adopt_rungs(part->program, whole->rungs, extraction->kept_before);
    for (size_t i = 0; whole->checked_slots->len > 0 && i < part->outputs->len; i++) {
        slot_index checked =
            g_array_index(whole->checked_slots, slot_index, part_index(part->outputs, i));
        g_array_append_val(part->program->checked_slots, extraction->slots[checked]);
    }
}

void part_extract(struct part *part, const struct program *whole, const uint32_t *group_of,
                  uint32_t group)
{
    part->program = program_new(whole->path);
    part->program->name = whole->name;
    part->program->repeats_until_stable = whole->repeats_until_stable;
    struct extraction extraction = {whole,
                                    part->program,
                                    group_of,
                                    group,
                                    g_new0(slot_index, whole->slot_count),
                                    g_new0(uint32_t, whole->timers->len + 1),
                                    g_new0(uint32_t, whole->instructions->len + 1)};
    map_slots(&extraction, part);
    copy_instructions(&extraction);
    copy_rules(&extraction, whole->assumptions, part->program->assumptions);
    copy_rules(&extraction, whole->nevers, part->program->nevers);
    copy_descriptions(&extraction, part);
    g_free(extraction.slots);
    g_free(extraction.kept_before);
    g_free(extraction.timers);
}

static void list_in_order(const struct names *own, const struct names *order, GArray *indices)
{
    for (size_t i = 0; i < names_count(order); i++) {
        size_t index = (size_t)names_find(own, names_at(order, i));
        g_array_append_val(indices, index);
    }
}

struct part *part_whole(const struct program *whole, const struct signals *order)
{
    struct part *part = part_new();
    list_in_order(whole->signals.inputs, order->inputs, part->inputs);
    list_in_order(whole->signals.outputs, order->outputs, part->outputs);
    part_extract(part, whole, NULL, 0);
    return part;
}
