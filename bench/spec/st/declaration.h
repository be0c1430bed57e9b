/* Variables and types, as they are declared. */
#ifndef PLCBENCH_SPEC_ST_DECLARATION_H
#define PLCBENCH_SPEC_ST_DECLARATION_H

#include "spec/st/statement.h"

enum section {
    SECTION_LOCAL,
    SECTION_INPUT,
    SECTION_OUTPUT,
    SECTION_IN_OUT,
    SECTION_TEMPORARY,
    SECTION_CONSTANT,
    SECTION_EXTERNAL,
    SECTION_HIDDEN, /* never written so: a step, a transition, or a pin of a standard block */
};

enum type_kind {
    TYPE_NAMED, /* with a subrange in `ranges`, or none */
    TYPE_ARRAY,
    TYPE_STRUCTURE,
    TYPE_ENUMERATION, /* its members are its values, each with its number as `initial` or none */
    TYPE_FOREIGN,     /* `name` says what it is */
};

struct type {
    enum type_kind kind;
    const char *name;
    struct range *ranges;
    const struct type *element;
    struct declaration *members;
};

/* Of a variable, a member, or a named type. */
struct declaration {
    const char *name;
    struct place place;
    enum section section;
    const struct type *type;
    const struct expression *initial; /* or NULL */
    const char *address;              /* or NULL */
    const char *list;                 /* of a global, if its list has a name */
    bool is_retained;
    struct declaration *next;
};

bool variables_are_next(const struct cursor *cursor);
/* These link what they read at `*end`, and move that on. From VAR or the like to END_VAR: */
bool parse_variables(struct cursor *cursor, struct declaration ***end);
/* From after TYPE to END_TYPE: */
bool parse_types(struct cursor *cursor, struct declaration ***end);
/* NULL if it fails. */
const struct type *parse_type(struct cursor *cursor);

#endif
