/*
 * The scan program that every specification format compiles to: a list of instructions over slots,
 * each a Boolean or a number. Slots keep their values from one pass to the next, and start false
 * or 0. A Boolean fills its slot, so the Boolean operations also mask and choose numbers.
 */
#ifndef PLCBENCH_SPEC_PROGRAM_H
#define PLCBENCH_SPEC_PROGRAM_H

#include "base/duration.h"
#include "base/signals.h"

enum {
    MAX_INSTRUCTIONS = 1000000,
    LANES = 64, /* copies of a program that run at once, one in each bit of a Boolean slot */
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
    OP_TON, /* a is the timer's input, and b its index in `timers` */
    OP_TOF,
    OP_TP,
    /* The rest work on numbers. */
    OP_CONSTANT, /* b is its index in `constants` */
    OP_AGE,      /* how long the timer b has run since it last started; a is its output */
    OP_REPEAT,   /* goes back to the instruction b if a, which is also its target, is true */
    /* For these, see arithmetic.h. */
    OP_CONVERT,
    OP_FUNCTION,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MODULO,
    OP_POWER,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_LESS,
    OP_EQUAL,
};

struct instruction {
    enum opcode opcode : 8;
    enum number_type type : 8; /* in which a number is worked out or compared */
    unsigned variant : 16;     /* the type that OP_CONVERT starts from, or OP_FUNCTION's function */
    slot_index target;
    slot_index a;
    slot_index b;
};

/* A timer's phase is in slots. Whoever keeps time expires it: running off, elapsed on. */
enum {
    TIMER_RUNNING,
    TIMER_ELAPSED,
    TIMER_JUST_STARTED,
    TIMER_SLOTS,
};

/* Several instructions may call one timer. They all have the same target. */
struct timer {
    const char *name;
    struct place place;
    nanos delay;
    slot_index slots;
    slot_index preset; /* holds a delay that varies; SLOT_FALSE if `delay` is fixed */
    slot_index age;    /* whoever keeps time fills it, for OP_AGE; SLOT_FALSE if none reads it */
};

/* Something that stops a PLC, such as a division by zero. */
struct check {
    const char *problem;
    struct place place;
    slot_index slot;    /* true from the first time that it happens */
    slot_index subject; /* the value that it spoils */
};

/* What the author says of a signal or an equation. */
struct annotation {
    const char *name;
    const char *description; /* either may be NULL */
    const char *requirement;
};

/* Where a program declares a signal to be, as in %IX0.1. */
struct location {
    const char *name;
    const char *address;
};

/* A slot that people know by a name. */
struct variable {
    const char *name;
    struct place place;
    slot_index slot;
    bool is_step;
    bool is_initial;
};

/* An `assume` or a `never`. Its instructions come last, and keep no state. */
struct rule {
    const char *text; /* NULL for the assumption that a partial table has a row */
    struct place place;
    slot_index slot;
};

/* What an instruction stands for in the source, and so which mistakes could be made there. */
enum site_kind {
    SITE_OPERAND, /* COPY or NOT */
    SITE_GATE,    /* `detail` is its right operand, and `other` its left one if that is single */
    SITE_MEMORY,
    SITE_TIMER,
    SITE_TARGET,     /* an OR whose b is a transition that enters the step `other` */
    SITE_STEP_ENTRY, /* an OR whose b is free, for a wrong transition to enter the step `detail` */
    SITE_ACTION,     /* a COPY of whether the action applies */
    SITE_TERM,       /* a COPY of what a block or a test for equality gives */
    SITE_EDGE,       /* an AND of a, and of the NOT just before it; `other` is set if it falls */
    /* The rest are about numbers. */
    SITE_ORDER,   /* a COPY of what a comparison gives, whose OP_LESS is the last before it */
    SITE_READING, /* a COPY of a number that has a name */
    SITE_NUMBER,  /* an OP_CONSTANT that was written */
};

struct site {
    enum site_kind kind;
    uint32_t instruction;
    struct place place;
    const char *owner;
    const char *detail;
    const char *other;
};

enum rung_kind {
    RUNG_EQUATION, /* or a statement, or a drawn network */
    RUNG_CONDITION,
    RUNG_TRANSITION,
};

/* A piece of the source that someone would mend, and its instructions. One may lie in another. */
struct rung {
    enum rung_kind kind;
    const char *name;
    struct place place;
    const char *text; /* NULL if it is drawn */
    uint32_t first;
    uint32_t end;
};

typedef struct program {
    const char *path;
    const char *name;
    struct signals signals;
    size_t slot_count;
    bool repeats_until_stable; /* within one scan, as a Grafcet does */
    bool is_plc_project;       /* which has no `assume` to rule out inputs that cannot occur */
    GArray *instructions;
    GArray *constants;  /* uint64_t, as a slot has them */
    GArray *slot_types; /* enum number_type; it ends at the last number that is no signal */
    GArray *timers;
    GArray *variables;
    GArray *assumptions; /* struct rule */
    GArray *nevers;      /* struct rule */
    GArray *checks;
    GArray *annotations;
    GArray *locations; /* struct location */
    GArray *sites;
    GArray *rungs;            /* in the order of their ends */
    GArray *checked_slots;    /* for each output, whether it is specified now; empty if always */
    const char *unset_names;  /* of a project's variables that are read and never set, or NULL */
    GPtrArray *notices;       /* what the reader has to say */
    struct program *original; /* which it borrows its texts from, and frees; or NULL */
    GHashTable *noticed;
    GStringChunk *strings;
} Program;

struct program *program_new(const char *path);
struct program *program_new_with_signals(const char *path, const struct signals *signals);
void program_free(struct program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

size_t program_input_count(const struct program *program);
size_t program_output_count(const struct program *program);
slot_index program_input_slot(size_t input);
slot_index program_output_slot(const struct program *program, size_t output);
struct instruction *program_instruction(const struct program *program, size_t index);
struct timer *program_timer(const struct program *program, size_t index);
const struct variable *program_variable(const struct program *program, size_t index);
const struct check *program_check(const struct program *program, size_t index);
const struct site *program_site(const struct program *program, size_t index);
const struct rung *program_rung(const struct program *program, size_t index);
const struct rule *program_rule(const GArray *rules, size_t index);

/* NUMBER_NONE for a Boolean. */
enum number_type program_slot_type(const struct program *program, slot_index slot);
/* Whether it works on numbers, or calls a timer whose delay varies. */
bool program_instruction_is_numeric(const struct program *program,
                                    const struct instruction *instruction);
bool program_has_numbers(const struct program *program);
/* NULL if there is none. */
const struct annotation *program_find_annotation(const struct program *program, const char *name);

/* The innermost that holds an instruction, or NULL. */
const struct rung *program_rung_of(const struct program *program, size_t instruction);
/*
 * Gives a program the rungs of the one that it was made from. `kept_before` has, for each of that
 * one's instructions and for its end, how many of this one's come before it.
 */
void program_adopt_rungs(struct program *program, const GArray *rungs, const uint32_t *kept_before);

bool opcode_is_timer(enum opcode opcode);
const char *opcode_name(enum opcode opcode);
/* The slots that an instruction reads, apart from a timer's phase. Returns how many. */
size_t instruction_reads(const struct program *program, const struct instruction *instruction,
                         slot_index slots[3]);

/* A new array, true for each slot that carries a value from one pass into the next. */
bool *program_find_memories(const struct program *program);

#endif
