/*
 * Lets a program settle under 64 input combinations at once, one in each bit ("lane") of a word.
 * Combination c has input k at bit k of c. Block b holds the combinations from 64 b on.
 *
 * A state is a key: the outputs, whether each is specified, the memories and the timers' phases.
 */
#ifndef PLCBENCH_PLAN_STATES_LANES_H
#define PLCBENCH_PLAN_STATES_LANES_H

#include "base/bits.h"
#include "spec/program.h"

enum {
    MAX_MACHINE_INPUTS = 24,
    MAX_MACHINE_TIMERS = 64,
    COUNTED_PASSES = 64,
};

typedef struct lanes {
    const struct program *program;
    uint64_t *slots;
    slot_index *key_slots;
    size_t key_bits;
    size_t key_size;
    uint8_t
        *remembered; /* a key with the bits that bear on what happens next: not the plain outputs */

    /* What lanes_settle() found. Each word is a set of lanes. */
    uint64_t settled; /* the rest are beyond the combinations, not allowed, or oscillating */
    uint64_t oscillating;
    unsigned passes; /* the most that changed something in a settled lane */
    uint64_t changed_in_pass[COUNTED_PASSES];
    uint64_t *moved; /* for each key bit: where it changed */

    uint64_t *previous;
    uint64_t *landmark;
} Lanes;

/* The program has at most MAX_MACHINE_INPUTS and MAX_MACHINE_TIMERS, and must outlive the lanes. */
struct lanes *lanes_new(const struct program *program);
void lanes_free(struct lanes *lanes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lanes, lanes_free)

/* The lanes of a block in which an input is true. */
uint64_t lanes_of_input(size_t input, uint32_t block);

/*
 * From a state, or from power-up if `key` is NULL, and with the timers in `expiring` just expired.
 */
void lanes_settle(struct lanes *lanes, const uint8_t *key, uint32_t block, uint64_t expiring);
/* Goes on for the lanes that oscillate, so that `moved` shows only what moves on their cycle. */
void lanes_trace_cycle(struct lanes *lanes);

/* Writes the key of the lowest of some lanes, and returns all of them that have the same. */
uint64_t lanes_take_key(const struct lanes *lanes, uint64_t among, uint8_t *key);
/* The key of a single copy of the program, whose slots are given. */
void lanes_key_of(const struct lanes *lanes, const uint64_t *slots, uint8_t *key);

bool lanes_key_bit(const uint8_t *key, size_t bit);
struct expectation lanes_outputs_in(const struct lanes *lanes, const uint8_t *key);
/* The set of timers that are running. */
uint64_t lanes_running_in(const struct lanes *lanes, const uint8_t *key);
/* What people call a key bit, or NULL. `variable` is set if it is one, and else to NULL. */
const char *lanes_bit_name(const struct lanes *lanes, size_t bit, const struct variable **variable);

#endif
