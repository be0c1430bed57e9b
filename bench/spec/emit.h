/* Building a scan program. Declare every signal before asking for a slot. */
#ifndef PLCBENCH_SPEC_EMIT_H
#define PLCBENCH_SPEC_EMIT_H

#include "spec/program.h"

/* Where in the source the next instructions come from. */
struct origin {
    struct place place;
    const char *owner; /* the equation, transition or block */
};

/* These give what lasts as long as the program. */
const char *emit_text(struct program *program, const char *format, ...) G_GNUC_PRINTF(2, 3);
struct place emit_place(struct program *program, struct place place);
void emit_notice(struct program *program, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Refuses a program that has grown past MAX_INSTRUCTIONS. */
bool emit_check_size(const struct program *program, struct place place, struct error *error);

/* Declares an input or an output, and reserves its slot. */
bool emit_signal(struct program *program, bool is_input, const char *name, struct place place,
                 struct error *error);
slot_index emit_slot(struct program *program);
/* A new slot with a name. The result lasts until the next variable is made. */
struct variable *emit_variable(struct program *program, const char *name, struct place place);
void emit_rule(struct program *program, GArray *rules, const char *text, struct place place,
               slot_index slot);
/* Adds to what is said of that name already. */
void emit_annotation(struct program *program, struct annotation annotation);
void emit_location(struct program *program, const char *name, const char *address);
/* Says what the last instruction stands for. */
void emit_site(struct program *program, enum site_kind kind, struct origin origin,
               const char *detail, const char *other);

/* Says that the instructions from `first` on are one rung. Its text need not be terminated. */
void emit_rung(struct program *program, enum rung_kind kind, struct origin origin, uint32_t first,
               const char *text, size_t length);

/* A delay of 0 is one that varies. */
const char *emit_timer_name(struct program *program, const char *owner, enum opcode opcode,
                            nanos delay);
/* Gives its index. Nothing calls it yet. */
uint32_t emit_new_timer(struct program *program, enum opcode opcode, nanos delay,
                        struct origin origin);

void emit_into(struct program *program, enum opcode opcode, slot_index target, slot_index a,
               slot_index b);
void emit_copy(struct program *program, slot_index target, slot_index a);

/* Each of the rest puts its result in a new slot, and returns that. */
slot_index emit(struct program *program, enum opcode opcode, slot_index a, slot_index b);
slot_index emit_not(struct program *program, slot_index a);
/* The same, but a constant stays one. */
slot_index emit_inverse(struct program *program, slot_index a);
slot_index emit_and_not(struct program *program, slot_index a, slot_index b);

/* These stand for something that the user wrote, and leave a site. */
slot_index emit_operand(struct program *program, slot_index a, bool negated, struct origin origin,
                        const char *text);
slot_index emit_gate(struct program *program, enum opcode opcode, slot_index a, slot_index b,
                     struct origin origin, const char *a_text, const char *b_text);
slot_index emit_memory(struct program *program, enum opcode opcode, slot_index set,
                       slot_index reset, struct origin origin);
slot_index emit_action(struct program *program, slot_index applies, struct origin origin,
                       const char *text);

#endif
