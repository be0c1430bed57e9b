/* What each instruction does, and one pass through them all. */
#ifndef PLCBENCH_SPEC_PASS_H
#define PLCBENCH_SPEC_PASS_H

#include "spec/arithmetic.h"

/* With no numbers, each bit of a slot is a separate copy, so 64 run at once. */
void program_pass(const struct program *program, uint64_t *slots);

/* These fill the signals' slots, for one copy. */
void program_load_inputs(const struct program *program, uint64_t *slots,
                         const struct values *inputs);
void program_load_outputs(const struct program *program, uint64_t *slots,
                          const struct values *outputs);

/* For the opcodes before the timers'. `old` is what the target held. */
static inline uint64_t pass_logic(enum opcode opcode, uint64_t a, uint64_t b, uint64_t old)
{
    switch (opcode) {
    case OP_COPY:
        return a;
    case OP_NOT:
        return ~a;
    case OP_AND:
        return a & b;
    case OP_OR:
        return a | b;
    case OP_XOR:
        return a ^ b;
    case OP_SR:
        return a | (old & ~b);
    default:
        return (a | old) & ~b;
    }
}

/* Moves a timer's phase on, and gives its output. */
static inline uint64_t pass_timer(enum opcode opcode, uint64_t input, uint64_t was_on,
                                  uint64_t phase[TIMER_SLOTS])
{
    uint64_t running = phase[TIMER_RUNNING];
    uint64_t elapsed = phase[TIMER_ELAPSED];
    uint64_t trigger = opcode == OP_TOF ? ~input & was_on : input;
    uint64_t started = trigger & ~running & ~elapsed;
    phase[TIMER_JUST_STARTED] |= started;

    if (opcode == OP_TOF) {
        phase[TIMER_RUNNING] = (running | started) & ~input;
        phase[TIMER_ELAPSED] = 0;
        return input | phase[TIMER_RUNNING];
    }
    /* A pulse runs its full length whatever its input does; an on-delay stops with it. */
    phase[TIMER_RUNNING] = (running | started) & (opcode == OP_TP ? UINT64_MAX : input);
    phase[TIMER_ELAPSED] = elapsed & input;
    return phase[opcode == OP_TP ? TIMER_RUNNING : TIMER_ELAPSED];
}

#endif
