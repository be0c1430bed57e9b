/* Variables and instances, and reading and writing one. */
#ifndef PLCBENCH_SPEC_IEC_SYMBOLS_H
#define PLCBENCH_SPEC_IEC_SYMBOLS_H

#include "spec/iec/compiler.h"

enum symbol_kind {
    SYMBOL_PLAIN,
    SYMBOL_ARRAY,
    SYMBOL_STRUCTURE,
    SYMBOL_BLOCK,   /* an instance, or a program that another calls */
    SYMBOL_FOREIGN, /* unsupported, and harmless only while no output depends on it */
};

enum role {
    ROLE_INTERNAL,
    ROLE_INPUT,
    ROLE_OUTPUT,
};

struct dimension {
    int64_t first;
    size_t length;
};

/* A variable that code may stand for, and when it does. */
struct candidate {
    struct symbol *symbol;
    slot_index condition;
};

/* It has several candidates after an index that varies, and none after an obstacle. */
struct reference {
    struct candidate *candidates;
    size_t count;
};

struct symbol {
    const char *name; /* with the instances that it lies in */
    const char *key;  /* the same in each compilation; NULL inside a function */
    const char *type_name;
    const char *address; /* "" for none */
    struct place place;
    enum section section; /* a member or an element has that of the whole */
    enum symbol_kind kind;
    bool is_outermost; /* global, or the chosen POU's own */
    bool is_global;
    bool is_part; /* of an array or a structure */

    /* Of a plain one. */
    enum number_type type;
    slot_index slot;
    struct value initial;
    bool has_initial;
    bool has_range;
    struct band range;
    const struct type *enumeration;
    struct step_state *step; /* if it is a step's X */

    struct instance *members; /* of a structure or a block */
    struct symbol **elements; /* of an array */
    size_t element_count;
    struct dimension *dimensions;
    size_t dimension_count;
    struct reference bound; /* of an in-out parameter: what it was last given */

    /* How it has been used so far. */
    bool is_read;
    bool is_written;
    bool varies;               /* it is given something other than its initial value */
    bool carries_block_output; /* such a value is written to it */
    unsigned calls;
    struct value known; /* a constant, while `known_under` holds and in that epoch */
    slot_index known_under;
    unsigned known_epoch;

    /* What is decided after the trial. */
    enum role role;
    const struct symbol *same_as; /* an earlier one at its address */
    bool is_aliased;
    const struct symbol *tried; /* afterwards: itself, as it was in the trial; or NULL */
};

struct instance {
    const char *name;           /* "" for the chosen POU and the globals */
    const char *key;            /* as a symbol's */
    bool is_global;             /* its variables are, as those of a program that another calls */
    const struct pou *pou;      /* NULL for the globals, a structure and a standard block */
    struct block_use *standard; /* or NULL */
    struct names *names;
    GPtrArray *symbols; /* one for each name */
    GHashTable *states; /* see frame_state() */
};

/* NULL if the instance has none. */
struct symbol *instance_find(const struct instance *instance, const char *name);
/* The members or the elements, one level down. */
size_t symbol_part_count(const struct symbol *symbol);
struct symbol *symbol_part(const struct symbol *symbol, size_t index);

/* The slot is the symbol's own, which later writes will change. */
struct value symbol_read(const struct frame *frame, struct symbol *symbol, struct place place);
/* The same, but SLOT_FALSE for a Boolean that has just been given FALSE. */
struct value symbol_read_known(const struct frame *frame, struct symbol *symbol,
                               struct place place);
/* These take effect while the frame is enabled. */
void symbol_write(const struct frame *frame, struct symbol *symbol, struct value value,
                  struct place place);
void symbol_restore(const struct frame *frame, struct symbol *symbol);

/* Whether any code reads it. In the trial, that cannot be ruled out. */
bool symbol_is_wanted(const struct symbol *symbol);

#endif
