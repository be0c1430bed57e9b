#include "plan/prove/influence.h"

#include "spec/cone.h"
#include "spec/faults/mutant.h"

/* Gives whether it marked any more. */
static bool spread_forward(const struct program *program, bool *is_touched)
{
    bool has_spread = false;
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        slot_index reads[3];
        bool is_fed = false;
        for (size_t j = instruction_reads(program, instruction, reads); j-- > 0;)
            is_fed |= is_touched[reads[j]];
        has_spread |= is_fed && !is_touched[instruction->target];
        is_touched[instruction->target] |= is_fed;
    }
    return has_spread;
}

static bool *find_touched(const struct program *program, const struct program *mutant,
                          const struct fault *fault)
{
    g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(struct edit));
    bool *is_touched = g_new0(bool, mutant->slot_count);
    mutant_edits(program, fault, edits);
    is_touched[program_instruction(program, fault->instruction)->target] = true;
    for (size_t i = 0; i < edits->len; i++) {
        const struct edit *edit = &g_array_index(edits, struct edit, i);
        is_touched[edit->removes ? program_instruction(program, edit->at)->target
                                 : edit->instruction.target] = true;
    }
    while (spread_forward(program, is_touched) || spread_forward(mutant, is_touched))
        continue;
    return is_touched;
}

static void list_results(const struct program *program, const bool *is_touched, GArray *results)
{
    for (size_t i = 0; i < program_output_count(program) + program->checks->len; i++) {
        slot_index slot = i < program_output_count(program)
                              ? program_output_slot(program, i)
                              : program_check(program, i - program_output_count(program))->slot;
        if (is_touched[slot])
            g_array_append_val(results, slot);
    }
}

static void mark_cone(const struct program *program, struct influence *influence)
{
    g_autoptr(Cone) cone = cone_new(program);
    for (size_t i = 0; i < influence->results->len; i++)
        cone_add(cone, g_array_index(influence->results, slot_index, i));
    for (size_t i = 0; i < cone->slots->len; i++)
        influence->matters[g_array_index(cone->slots, slot_index, i)] = true;
    for (size_t i = 0; i < cone->instructions->len; i++) {
        const struct instruction *instruction =
            program_instruction(program, g_array_index(cone->instructions, uint32_t, i));
        for (slot_index j = 0; opcode_is_timer(instruction->opcode) && j < TIMER_SLOTS; j++)
            influence->matters[program_timer(program, instruction->b)->slots + j] = true;
    }
}

static void list_assumptions(const struct program *program, struct influence *influence)
{
    g_autoptr(Cone) cone = cone_new(program);
    for (size_t i = 0; i < program->assumptions->len; i++) {
        slot_index slot = program_rule(program->assumptions, i)->slot;
        bool is_known = true;
        cone_empty(cone);
        cone_add(cone, slot);
        for (size_t input = 0; input < program_input_count(program); input++)
            is_known &= influence->matters[program_input_slot(input)] ||
                        !cone_has(cone, program_input_slot(input));
        if (is_known)
            g_array_append_val(influence->assumptions, slot);
    }
}

struct influence *influence_of(const struct program *program, const struct fault *fault)
{
    g_autoptr(Mutant) mutant = mutant_new(program, fault);
    g_autofree bool *is_touched = find_touched(program, mutant, fault);
    struct influence *influence = g_new(struct influence, 1);
    *influence = (struct influence){
        g_array_new(FALSE, FALSE, sizeof(slot_index)), g_new0(bool, mutant->slot_count),
        g_array_new(FALSE, FALSE, sizeof(uint32_t)), g_array_new(FALSE, FALSE, sizeof(uint32_t)),
        g_array_new(FALSE, FALSE, sizeof(slot_index))};
    list_results(program, is_touched, influence->results);
    mark_cone(program, influence);
    mark_cone(mutant, influence);
    influence->matters[SLOT_STARTED] = true;
    for (uint32_t i = 0; i < program_input_count(program); i++) {
        if (influence->matters[program_input_slot(i)])
            g_array_append_val(influence->inputs, i);
    }
    for (uint32_t i = 0; i < program->timers->len; i++) {
        if (influence->matters[program_timer(program, i)->slots])
            g_array_append_val(influence->timers, i);
    }
    list_assumptions(program, influence);
    return influence;
}

void influence_free(struct influence *influence)
{
    if (!influence)
        return;
    g_array_unref(influence->results);
    g_free(influence->matters);
    g_array_unref(influence->inputs);
    g_array_unref(influence->timers);
    g_array_unref(influence->assumptions);
    g_free(influence);
}
