/* A position in a text that is being parsed. A function that fails has filled the error. */
#ifndef PLCBENCH_SPEC_ST_CURSOR_H
#define PLCBENCH_SPEC_ST_CURSOR_H

#include "base/names.h"
#include "spec/st/pool.h"

enum {
    MAX_NESTING = 200 /* of expressions, statements and types */
};

struct cursor {
    const char *at;          /* never on a blank */
    const char *end_of_last; /* of what was taken last */
    struct place place;
    unsigned depth;
    struct pool *pool;
    /* Only in YAML: the declared names, which may have hyphens. It also loosens the grammar. */
    const struct names *tags;
    struct error *error;
};

/* The text must last as long as the pool. */
struct cursor cursor_begin(const char *text, struct place place, struct pool *pool,
                           struct error *error);

/* The length of the letters, digits and underscores at the start of a text. */
size_t word_length(const char *text);
void cursor_advance(struct cursor *cursor, size_t length);

/* A word matches in any case. The list ends with NULL. */
bool cursor_is_at(const struct cursor *cursor, const char *word);
bool cursor_is_at_any(const struct cursor *cursor, const char *const *words);
/* Each moves past the word or the symbol if it is next. The second fails if it is not. */
bool cursor_take(struct cursor *cursor, const char *token);
bool cursor_expect(struct cursor *cursor, const char *token);
/* These give a copy in the pool. The second fails, saying what was wanted, and gives NULL. */
const char *cursor_take_text(struct cursor *cursor, size_t length);
const char *cursor_expect_name(struct cursor *cursor, const char *wanted);

/* Fails, saying that `wanted` should have come next. */
bool cursor_refuse(const struct cursor *cursor, const char *wanted);
/* Goes one level deeper, unless that is too deep. Whoever calls it restores `depth`. */
bool cursor_descend(struct cursor *cursor);

#define KEYWORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
