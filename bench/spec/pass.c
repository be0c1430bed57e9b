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
