/* The standard function blocks of IEC 61131-3: memories, edges, timers and counters. */
#ifndef PLCBENCH_SPEC_EXPRESSION_BLOCKS_H
#define PLCBENCH_SPEC_EXPRESSION_BLOCKS_H

#include "spec/expression/timers.h"

enum {
    MAX_BLOCK_INPUTS = 5,
    MAX_BLOCK_OUTPUTS = 3,
};

enum pin_type {
    PIN_BOOL,
    PIN_TIME,
    PIN_COUNT
};

struct pin {
    const char *name; /* NULL past the last */
    enum pin_type type;
    const char *alias; /* as CODESYS calls it */
};

struct block_use;

struct standard_block {
    const char *name;
    struct pin inputs[MAX_BLOCK_INPUTS + 1];
    struct pin outputs[MAX_BLOCK_OUTPUTS + 1];
    void (*call)(const struct frame *frame, struct block_use *use, const struct value *inputs,
                 struct value *outputs);
    int variant;
};

/* One instance, with what it keeps between its calls. */
struct block_use {
    const struct standard_block *block;
    enum number_type count_type;
    struct origin origin; /* of the call that is being compiled */
    bool shows_progress;  /* something reads its CV or its ET */
    struct timer_state timer;
    slot_index memories[2];
    slot_index count;
};

/* False if there is none of this name, such as TON, CTU_DINT or Standard.TON. */
bool block_use_begin(struct block_use *use, const char *name);
enum number_type block_pin_type(const struct block_use *use, const struct pin *pin);
/* Its position, or -1. */
int block_find_pin(const struct pin *pins, const char *name);
/* The inputs have their pins' types. The outputs hold only while the frame is enabled. */
void block_call(const struct frame *frame, struct block_use *use, const struct value *inputs,
                struct value outputs[MAX_BLOCK_OUTPUTS]);

#endif
