/* What an expression comes to while it is compiled, and how one type becomes another. */
#ifndef PLCBENCH_SPEC_EXPRESSION_VALUE_H
#define PLCBENCH_SPEC_EXPRESSION_VALUE_H

#include "spec/expression/frame.h"
#include "spec/st/expression.h"

enum value_kind {
    VALUE_PLAIN,    /* a Boolean, a number or a time */
    VALUE_FOREIGN,  /* unsupported, or refused; its slot depends on the stand-ins behind it */
    VALUE_COMPOUND, /* a whole array, structure or instance */
};

struct value {
    enum value_kind kind;
    enum number_type type;
    slot_index slot;      /* unless it is a constant number */
    bool is_constant;     /* of a number; a Boolean has SLOT_FALSE or SLOT_TRUE instead */
    bool is_wide;         /* worked out in more bits than its type has, and not yet narrowed */
    bool is_block_output; /* as read from an output variable of one of the project's blocks */
    uint64_t bits;        /* of a constant, as a slot would hold it */
    const struct expression *written; /* what a constant was written as, or NULL */
    const void *compound;             /* these two are for whoever resolves names */
    const void *enumeration;
};

/* The type of an IEC name such as INT, WORD or TIME. False if there is none; BOOL is NUMBER_NONE.
 */
bool iec_type_named(const char *name, enum number_type *type);

struct value value_in_slot(slot_index slot, enum number_type type);
struct value value_of_bool(slot_index slot);
struct value value_constant(uint64_t bits, enum number_type type);
struct value value_whole(int64_t literal);
/* 0 or FALSE. */
struct value value_zero(enum number_type type);
/* What comes of something that has been refused. */
struct value value_refused(void);
/* The problem is a phrase such as "'name' is of type STRING". */
struct value value_foreign(const struct frame *frame, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* What comes of two values, of which one at least is foreign. */
struct value value_join(const struct frame *frame, struct value a, struct value b);

bool value_is_boolean(struct value value);
bool value_is_number(struct value value);
bool value_is_whole(struct value value); /* and no time */
bool value_is_real(struct value value);

/* Gives a constant a slot. */
slot_index value_slot(const struct frame *frame, struct value value);
/* Refuses a number, but for a literal 0 or 1. */
slot_index value_condition(const struct frame *frame, struct value value, struct place place);
/* Refuses anything else, and gives a foreign value for it. */
struct value value_require_number(const struct frame *frame, struct value value,
                                  struct place place);

/* From a number to any other type of number, wrapping round or rounding as need be. */
struct value value_convert(const struct frame *frame, struct value value, enum number_type type);
struct value value_narrow(const struct frame *frame, struct value value);
/* As it is assigned to the variable `name`. Refuses what needs a conversion to be written out. */
struct value value_fit(const struct frame *frame, struct value value, enum number_type type,
                       const char *name, struct place place);
/* The type that two numbers meet in. */
enum number_type value_common_type(struct value a, struct value b);
struct value value_choose(const struct frame *frame, slot_index condition, struct value if_true,
                          struct value if_false, struct place place);

#endif
