/* What the dialects of expressions share: a cursor, and the levels of binary operators. */
#ifndef PLCBENCH_SPEC_EXPRESSION_PARSER_H
#define PLCBENCH_SPEC_EXPRESSION_PARSER_H

#include "spec/expression/expression.h"

struct parser;

struct dialect {
    /* Moves past an operator of this kind if one is next. */
    bool (*take_operator)(struct parser *parser, enum opcode opcode);
    bool (*parse_operand)(struct parser *parser, slot_index *result);
    const char *operators; /* for messages */
};

struct parser {
    const struct dialect *dialect;
    const struct scope *scope;
    struct program *program;
    const char *at;       /* never on a blank */
    struct origin origin; /* whose place is that of `at` */
    unsigned depth;
    struct error *error;
};

struct parser parser_begin(const struct dialect *dialect, const struct scope *scope,
                           const char *text, struct origin origin, struct error *error);

/* The length of the letters, digits and underscores at the start of a text. */
size_t parser_word_length(const char *text);
void parser_advance(struct parser *parser, size_t length);
/* Each moves past the thing if it is next. A word matches in any case. */
bool parser_take_word(struct parser *parser, const char *word);
bool parser_take_symbol(struct parser *parser, const char *symbol);
bool parser_expect_symbol(struct parser *parser, const char *symbol);
/* Fails, saying that `wanted` should have come next. */
bool parser_refuse(const struct parser *parser, const char *wanted);
/* Refuses something that keeps state, if this is a rule. */
bool parser_allow_state(const struct parser *parser);

bool parser_expression(struct parser *parser, slot_index *result);
/* One operand, with the depth of nesting kept within bounds. */
bool parser_operand(struct parser *parser, slot_index *result);
/* What follows a NOT. */
bool parser_negation(struct parser *parser, slot_index *result);
/* An expression that must use up the text. */
bool parser_whole(struct parser *parser, slot_index *result);
/* A duration that is `length` bytes long. */
bool parser_delay(struct parser *parser, size_t length, nanos *delay);

#endif
