/*
 * What the compilers of the IEC 61131-3 languages share. Every function block is expanded where it
 * is called. Code that runs only sometimes is given an enable, which guards its effects.
 */
#ifndef PLCBENCH_SPEC_IEC_COMPILER_H
#define PLCBENCH_SPEC_IEC_COMPILER_H

#include "spec/expression/scope.h"

enum {
    MAX_BLOCK_NESTING = 32,
    MAX_SYMBOLS = 100000,
    MAX_EXPANDED_BYTES = 32 << 20,
};

enum value_kind {
    VALUE_BOOL,
    VALUE_TIME,    /* a constant */
    VALUE_FOREIGN, /* outside the subset, and harmless only while no output depends on it */
};

struct value {
    enum value_kind kind;
    slot_index slot;
    nanos time;
    const char *refusal;  /* of a foreign value: the whole message */
    bool is_block_output; /* as read from an output variable of one of the project's blocks */
};

enum section {
    SECTION_LOCAL,
    SECTION_INPUT,
    SECTION_OUTPUT,
    SECTION_IN_OUT,
    SECTION_TEMPORARY,
    SECTION_CONSTANT,
    SECTION_HIDDEN, /* a step, a transition, or a pin of a standard block */
};

struct symbol {
    const char *name; /* with the instances that it lies in */
    const char *type;
    const char *address;
    struct place place;
    enum section section;
    enum value_kind kind;
    struct instance *instance; /* if its type is a block that we know */
    slot_index slot;
    bool starts_true;
    nanos time;
    slot_index time_set_if; /* the enable under which `time` holds */
    bool is_outermost;      /* global, or the chosen POU's own */
    bool is_global;
    bool is_read;
    bool is_written;
    bool carries_block_output; /* such a value is written to it */
};

/* A program or a function block, as its file has it. */
struct pou {
    const char *name;
    struct place place;
    const void *source; /* what its library needs to find it again */
};

struct frame;

/* Where the POUs come from. It is the first member of a file format's own structure. */
struct library {
    bool (*has_pou)(const struct library *library, const char *name);
    /* Roughly the bytes that a POU takes in its file. */
    size_t (*size_of)(const struct pou *pou);
    /* Declares the globals into `frame`, which is the POU's afterwards, and then the POU's own. */
    bool (*declare)(struct frame *frame, struct pou pou);
    /* Gives the program the notices that the file as a whole calls for. */
    void (*tell)(const struct frame *frame);
    /* Compiles the frame's own POU, in whichever language it is written. */
    bool (*compile_body)(const struct frame *frame);
};

struct instance {
    const char *name; /* "" for the chosen POU and the globals */
    struct pou pou;   /* zeroed for the globals, and for a standard block */
    const struct standard_block *standard;
    struct names *names;
    GPtrArray *symbols; /* one for each name */
    bool was_called;
};

/* A slot that stands in for a foreign value. */
struct stand_in {
    slot_index slot;
    const char *refusal;
};

struct compiler {
    const struct library *library;
    struct program *program;
    struct instance *globals;
    struct names *global_lists;
    struct names *shared_names; /* of globals in several lists, which go by List.name */
    GPtrArray *instances;       /* all of them */
    GPtrArray *symbols;         /* likewise */
    GArray *stand_ins;
    unsigned depth;        /* of calls */
    size_t expanded_bytes; /* of the blocks called so far */
    bool error_names_pou;
    struct error *error;
};

/* Where code is being compiled, and when it runs. */
struct frame {
    struct compiler *compiler;
    struct program *program;
    struct instance *instance;
    slot_index enable;
    slot_index surely_active; /* see struct scope */
};

#define refuse_at(frame, place, ...) error_at((frame)->compiler->error, place, __VA_ARGS__)

/* The same frame, enabled only if `condition` holds too. */
struct frame frame_if(const struct frame *frame, slot_index condition);
/* `value`, but false while the frame is not enabled. */
slot_index frame_gate(const struct frame *frame, slot_index value);
/* `value`, but unchanged while the frame is not enabled. */
slot_index frame_hold(const struct frame *frame, slot_index value);
slot_index frame_edge(const struct frame *frame, slot_index value, bool rises,
                      struct origin origin);
/* `name`, with the instances that it lies in. */
const char *frame_qualify(const struct frame *frame, const char *name);

struct value value_bool(slot_index slot);
struct value value_foreign(const struct frame *frame, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* A value that is not Boolean gets a stand-in. */
slot_index value_slot(const struct frame *frame, struct value value, struct place place);

#endif
