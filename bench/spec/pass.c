#include "spec/pass.h"

static uint64_t age_of(const struct timer *timer, const uint64_t *slots)
{
    return slots[timer->age] & ~slots[timer->slots + TIMER_JUST_STARTED];
}

static inline uint64_t execute(const struct program *program, const struct instruction *instruction,
                               uint64_t *slots)
{
    enum opcode opcode = instruction->opcode;
    uint64_t a = slots[instruction->a];
    if (opcode < OP_TON)
        return pass_logic(opcode, a, slots[instruction->b], slots[instruction->target]);
    if (opcode <= OP_TP)
        return pass_timer(opcode, a, slots[instruction->target],
                          slots + program_timer(program, instruction->b)->slots);
    if (opcode == OP_CONSTANT)
        return g_array_index(program->constants, uint64_t, instruction->b);
    if (opcode == OP_AGE)
        return age_of(program_timer(program, instruction->b), slots);
    return arithmetic_execute(instruction, a, slots[instruction->b]);
}

void program_pass(const struct program *program, uint64_t *slots)
{
    const struct instruction *instructions =
        (const struct instruction *)(void *)program->instructions->data;
    size_t count = program->instructions->len;
    slots[SLOT_TRUE] = UINT64_MAX;
    for (size_t i = 0; i < program->timers->len; i++)
        slots[program_timer(program, i)->slots + TIMER_JUST_STARTED] = 0;
    for (size_t next = 0; next < count;) {
        const struct instruction *instruction = &instructions[next++];
        if (instruction->opcode != OP_REPEAT)
            slots[instruction->target] = execute(program, instruction, slots);
        else if (slots[instruction->a])
            next = instruction->b;
    }
    slots[SLOT_STARTED] = UINT64_MAX;
}

static void load(uint64_t *slots, size_t count, const struct quantities *numeric,
                 const struct values *values)
{
    for (size_t i = 0; i < count; i++)
        slots[i] = bits_get(values->bits, i) ? UINT64_MAX : 0;
    for (size_t i = 0; i < numeric->count; i++)
        slots[numeric->of[i].signal] =
            slot_of_number(values->numbers[i], type_in_slot(&numeric->of[i]));
}

void program_load_inputs(const struct program *program, uint64_t *slots,
                         const struct values *inputs)
{
    load(slots + program_input_slot(0), program_input_count(program),
         &program->signals.numeric_inputs, inputs);
}

void program_load_outputs(const struct program *program, uint64_t *slots,
                          const struct values *outputs)
{
    load(slots + program_output_slot(program, 0), program_output_count(program),
         &program->signals.numeric_outputs, outputs);
}
