/* Expressions, as PLC projects and YAML specifications both write them. */
#ifndef PLCBENCH_SPEC_ST_EXPRESSION_H
#define PLCBENCH_SPEC_ST_EXPRESSION_H

#include "base/duration.h"
#include "spec/st/cursor.h"

enum expression_kind {
    EXPRESSION_BOOLEAN, /* `whole` is 0 or 1 */
    EXPRESSION_WHOLE,   /* this and the next have a `name` if they state their type */
    EXPRESSION_REAL,
    EXPRESSION_TIME,    /* `whole` is in nanoseconds */
    EXPRESSION_FOREIGN, /* `name` says what it is, as in "a string" */
    EXPRESSION_NAME,    /* which may be an address, as in %IX0.0 */
    EXPRESSION_MEMBER,  /* base.name */
    EXPRESSION_BIT,     /* base.whole */
    EXPRESSION_INDEX,   /* base[operands] */
    EXPRESSION_CALL,    /* base(operands) */
    EXPRESSION_NOT,     /* of the base */
    EXPRESSION_NEGATIVE,
    EXPRESSION_CHAIN,     /* the base, and then each operand with its operator, from the left */
    EXPRESSION_ARRAY,     /* an initial value: [operands] */
    EXPRESSION_STRUCTURE, /* likewise: (operands) */
};

enum operator_kind {
    OPERATOR_OR,
    OPERATOR_XOR,
    OPERATOR_AND,
    OPERATOR_EQUAL,
    OPERATOR_UNEQUAL,
    OPERATOR_LESS,
    OPERATOR_AT_MOST,
    OPERATOR_GREATER,
    OPERATOR_AT_LEAST,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_MODULO,
    OPERATOR_POWER,
};

struct operand {
    struct place place;
    enum operator_kind joined_by;   /* in a chain */
    const char *name;               /* of a parameter or a member; NULL if it goes by position */
    bool is_output;                 /* name => value */
    bool is_negated;                /* NOT name => value */
    uint64_t repeats;               /* in an array, beyond the first time */
    const struct expression *value; /* NULL for a parameter that is listed but given nothing */
    struct operand *next;
};

struct expression {
    enum expression_kind kind;
    struct place place;
    const char *source; /* with any brackets round it; not terminated */
    size_t source_length;
    const char *name;
    union {
        uint64_t whole;
        double real;
    };
    const struct expression *base;
    struct operand *operands;
};

/* Each gives NULL if it fails. */
const struct expression *parse_expression(struct cursor *cursor);
/* One that must use up the text, but for a semicolon. */
const struct expression *parse_whole_expression(struct cursor *cursor);
/* A variable or a call, with no operators. */
const struct expression *parse_designator(struct cursor *cursor);
/* An expression, or the values of an array or a structure. */
const struct expression *parse_initial_value(struct cursor *cursor);

/* A node that starts at the cursor, and then its end. The second returns the node. */
struct expression *expression_begin(const struct cursor *cursor, enum expression_kind kind);
struct expression *expression_end(struct expression *expression, const struct cursor *cursor);
/* A new string, shortened, for describing a fault. */
char *expression_quote(const struct expression *expression);
/* A new string such as "Drive.speed"; NULL if it is anything but names and dots. */
char *expression_dotted_name(const struct expression *expression);

#endif
