/*
 * The scan program that every specification format compiles to: a straight list of instructions
 * over Boolean slots. Slots keep their values from one scan to the next, and start false.
 */
#ifndef PLCBENCH_SPEC_PROGRAM_H
#define PLCBENCH_SPEC_PROGRAM_H

#include "base/duration.h"
#include "base/names.h"

enum {
    MAX_INSTRUCTIONS = 1000000
};

typedef uint32_t slot_index;

enum {
    SLOT_FALSE,
    SLOT_TRUE,
    SLOT_STARTED,     /* false during the first pass through the instructions, true ever after */
    FIRST_INPUT_SLOT, /* the inputs in order, then the outputs in order, then the rest */
};

enum opcode {
    OP_COPY, /* target = a */
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_SR,  /* a sets the target and b resets it; set wins */
    OP_RS,  /* likewise; reset wins */
    OP_TON, /* a is the timer's input, and b its index in `delays` */
    OP_TOF,
    OP_TP,
};

struct instruction {
    enum opcode opcode;
    slot_index target;
    slot_index a;
    slot_index b;
};

typedef struct program {
    char *path;
    char *name;
    struct signals signals;
    size_t slot_count;
    GArray *instructions; /* struct instruction */
    GArray *delays;       /* nanos, one for each timer */
} Program;

struct program *program_new(const char *path);
void program_free(struct program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

size_t program_input_count(const struct program *program);
size_t program_output_count(const struct program *program);
slot_index program_input_slot(size_t input);
slot_index program_output_slot(const struct program *program, size_t output);

/* For the readers. Declare every signal before asking for a slot. */
slot_index program_new_slot(struct program *program);
void program_emit_into(struct program *program, enum opcode opcode, slot_index target, slot_index a,
                       slot_index b);
/* Each of these puts its result in a new slot, and returns that. */
slot_index program_emit(struct program *program, enum opcode opcode, slot_index a, slot_index b);
slot_index program_emit_not(struct program *program, slot_index a);
slot_index program_emit_timer(struct program *program, enum opcode opcode, slot_index input,
                              nanos delay);
/* True for the one pass in which `input` has changed that way; never on the first. */
slot_index program_emit_edge(struct program *program, slot_index input, bool rising);

#endif
