/* The names that an expression may use, and the slots they stand for. */
#ifndef PLCBENCH_SPEC_EXPRESSION_SCOPE_H
#define PLCBENCH_SPEC_EXPRESSION_SCOPE_H

#include "spec/emit.h"

struct parser;

/* For a format with rules of its own for finding names. It replaces what the scope defines. */
struct resolver {
    bool (*find)(void *context, const char *name, struct place place, slot_index *slot);
    /* The parser stands at the first argument, and is left after the last. */
    bool (*call)(void *context, struct parser *parser, const char *function, slot_index *result);
    void *context;
};

typedef struct scope {
    struct program *program;
    struct names *names;
    GArray *slots; /* slot_index, one for each name */
    struct resolver resolver;
    bool steps_keep_time;     /* as in an SFC, where a step's time stands still once it is left */
    slot_index surely_active; /* a step for which that cannot matter */
} Scope;

struct scope *scope_new(struct program *program);
/* A scope that holds the program's inputs and outputs. */
struct scope *scope_new_with_signals(struct program *program);
void scope_free(struct scope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scope, scope_free)

/* The name must be new. */
void scope_define(struct scope *scope, const char *name, slot_index slot);
bool scope_has(const struct scope *scope, const char *name);
/* Whether the step whose activity is in `active` has lasted for `delay`. */
slot_index scope_step_time(const struct scope *scope, slot_index active, nanos delay,
                           struct origin origin);
/* For an unknown name, the error suggests the nearest. */
bool scope_resolve(const struct scope *scope, const char *name, struct place place,
                   slot_index *slot, struct error *error);

#endif
