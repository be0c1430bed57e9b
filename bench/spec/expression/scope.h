/* The names that the expressions of a YAML or Teloco-style specification may use. */
#ifndef PLCBENCH_SPEC_EXPRESSION_SCOPE_H
#define PLCBENCH_SPEC_EXPRESSION_SCOPE_H

#include "spec/expression/value.h"

typedef struct scope {
    struct program *program;
    struct names *names;
    GArray *values; /* struct value, one for each name */
} Scope;

struct scope *scope_new(struct program *program);
/* A scope that holds the program's inputs and outputs. */
struct scope *scope_new_with_signals(struct program *program);
/* The same names, for a program that has the same slots. */
struct scope *scope_copy(const struct scope *scope, struct program *program);
void scope_free(struct scope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scope, scope_free)

/* The name must be new. */
void scope_define(struct scope *scope, const char *name, slot_index slot);
void scope_define_constant(struct scope *scope, const char *name, struct value constant);
bool scope_has(const struct scope *scope, const char *name);
/* For an unknown name, the error suggests the nearest. */
bool scope_read(const struct scope *scope, const char *name, struct place place,
                struct value *value, struct error *error);
/* The same for a variable, which a constant is not. */
bool scope_resolve(const struct scope *scope, const char *name, struct place place,
                   slot_index *slot, struct error *error);

#endif
