/*
 * Where code is being compiled, and when it runs. Code that runs only sometimes is given an
 * enable, which guards its effects. Nothing here fails: what is wrong becomes an obstacle.
 */
#ifndef PLCBENCH_SPEC_EXPRESSION_FRAME_H
#define PLCBENCH_SPEC_EXPRESSION_FRAME_H

#include "spec/dialect.h"
#include "spec/emit_numbers.h"
#include "spec/expression/obstacles.h"

enum {
    MAX_EXPANDED_BYTES = 32 << 20
};

/* What all the frames of one specification share. */
struct compilation {
    struct program *program;
    struct obstacles *obstacles;
    const struct resolver *resolver; /* see evaluate.h */
    struct dialect *dialect;         /* NULL in YAML */
    GHashTable *outer_enables;       /* NULL in YAML, which has none */
    size_t expanded_bytes;
    bool is_halted; /* by a limit */
};

/* A value matters only while this holds, as the right side of an AND does. */
struct proviso {
    slot_index condition;
    bool is_negated;
    const struct proviso *outer;
};

struct frame {
    struct compilation *compilation;
    struct program *program;
    slot_index enable;
    const char *owner;             /* what faults here belong to; NULL in a rule */
    const struct proviso *proviso; /* or NULL */
    /* The rest is for PLC projects. */
    const char *pou_name;
    struct instance *instance;
    const void *enumeration;  /* the type that is expected here, if it is one; or NULL */
    slot_index surely_active; /* a step whose time cannot have stopped */
    slot_index rounds;        /* counts those of the loops round this code; SLOT_FALSE with none */
};

/* The same frame, enabled only if `condition` holds too. */
struct frame frame_if(const struct frame *frame, slot_index condition);
struct frame frame_unless(const struct frame *frame, slot_index condition);
/* Whether the frame is enabled only when this enable holds. */
bool frame_lies_within(const struct frame *frame, slot_index enable);
/* `value`, but false while the frame is not enabled. */
slot_index frame_gate(const struct frame *frame, slot_index value);
/* Takes effect while the frame is enabled. */
void frame_store(const struct frame *frame, slot_index target, slot_index value);

struct origin frame_origin(const struct frame *frame, struct place place);
bool frame_has(const struct frame *frame, enum trait trait, struct place place);

void frame_refuse(const struct frame *frame, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Refuses with a message that has its place already. */
void frame_pass_on(const struct frame *frame, const char *message);
/* A slot for something unsupported, which is an obstacle only if an output depends on it. */
slot_index frame_stand_in(const struct frame *frame, struct place place, const char *problem);
/* Says that the PLC stops if `fails` holds here, unless no output depends on `subject`. */
void frame_check(const struct frame *frame, slot_index fails, slot_index subject,
                 struct place place, const char *problem);
/* Counts about so many bytes of code as compiled. False once any limit has been passed. */
bool frame_spend(const struct frame *frame, size_t bytes, struct place place);

#endif
