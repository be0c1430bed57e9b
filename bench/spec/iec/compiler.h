/*
 * What the compilers of the IEC 61131-3 languages share. Every block and function is expanded where
 * it is called. A POU is compiled twice: on trial, to see how its variables are used, and then
 * with signals and with that knowledge.
 */
#ifndef PLCBENCH_SPEC_IEC_COMPILER_H
#define PLCBENCH_SPEC_IEC_COMPILER_H

#include "spec/expression/blocks.h"
#include "spec/expression/evaluate.h"
#include "spec/st/library.h"

enum {
    MAX_BLOCK_NESTING = 32,
    MAX_SYMBOLS = 100000,
};

struct compiler {
    struct compilation compilation;
    const struct library *library;
    const struct pou *chosen;
    const struct compiler *trial; /* NULL during the trial itself */
    struct pool *pool;
    struct instance *globals;
    struct names *global_lists;
    struct names *shared_names; /* of globals in several lists, which go by List.name */
    GPtrArray *late_globals;    /* struct declaration: those that were declared by being used */
    GPtrArray *instances;       /* all of them */
    GPtrArray *symbols;         /* likewise */
    GHashTable *symbols_by_key;
    GHashTable *enumerated; /* see enumerations.c */
    GHashTable *wire_types; /* what a reader of drawings notes in the trial */
    unsigned depth;         /* of calls */
    unsigned type_depth;    /* of the type that is being declared */
    unsigned epoch;         /* what was known of variables in an earlier one is forgotten */
};

/* What a reader compiles by itself. It is the first member of that reader's own structure. */
struct drawing {
    /* As a body. */
    void (*run)(const struct frame *frame, const struct drawing *drawing);
    /* Whether it surely calls no block and has no edge, so that two copies do as one would; or
     * NULL. */
    bool (*is_stateless)(const struct drawing *drawing);
    /* As a transition's condition. */
    slot_index (*test)(const struct frame *frame, const struct drawing *drawing);
};

static inline struct compiler *compiler_of(const struct frame *frame)
{
    return (struct compiler *)frame->compilation;
}

/* `name`, with the instances that it lies in. */
const char *frame_qualify(const struct frame *frame, const char *name);
/* The same frame, inside an instance. */
struct frame frame_inside(const struct frame *frame, struct instance *instance);
/*
 * What the frame's instance keeps for an edge, a timer or the like that has no name of its own. It
 * starts zeroed, and is the same for the same key however often the code is expanded.
 */
#define frame_state(frame, type, ...) ((type *)frame_find_state(frame, sizeof(type), __VA_ARGS__))
void *frame_find_state(const struct frame *frame, size_t size, const char *key_format, ...)
    G_GNUC_PRINTF(3, 4);

#endif
