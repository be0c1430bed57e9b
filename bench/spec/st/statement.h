/* The statements of Structured Text. */
#ifndef PLCBENCH_SPEC_ST_STATEMENT_H
#define PLCBENCH_SPEC_ST_STATEMENT_H

#include "spec/st/expression.h"

enum statement_kind {
    STATEMENT_ASSIGN, /* target := value */
    STATEMENT_SET,    /* target S= value */
    STATEMENT_RESET,  /* target R= value */
    STATEMENT_CALL,   /* the value */
    STATEMENT_IF,     /* the branches */
    STATEMENT_CASE,   /* the value, and the branches */
    STATEMENT_FOR,    /* target := value TO limit BY stride, and the body */
    STATEMENT_WHILE,  /* the value, and the body */
    STATEMENT_REPEAT, /* the body, until the value */
    STATEMENT_EXIT,
    STATEMENT_CONTINUE,
    STATEMENT_RETURN,
    STATEMENT_FOREIGN, /* the refusal */
};

/* A label of a CASE, a dimension of an array, or a subrange. */
struct range {
    const struct expression *low;
    const struct expression *high; /* NULL for a single value */
    struct range *next;
};

/* ELSE has neither a condition nor labels. */
struct branch {
    const struct expression *condition;
    struct range *labels;
    struct statement *body;
    struct branch *next;
};

struct statement {
    enum statement_kind kind;
    struct place place;
    const struct expression *target;
    const struct expression *value;
    const struct expression *limit;
    const struct expression *stride; /* NULL for 1 */
    const char *refusal;
    struct branch *branches;
    struct statement *body;
    struct statement *next;
};

/* Up to the end of the text, or a word that ends them. There may be none. */
bool parse_statements(struct cursor *cursor, struct statement **first);
/* Values and ranges with commas between, as in 1, 3..5. */
bool parse_ranges(struct cursor *cursor, struct range **first);

#endif
