/* Compiles an expression of any format, whose names that format resolves. */
#ifndef PLCBENCH_SPEC_EXPRESSION_EVALUATE_H
#define PLCBENCH_SPEC_EXPRESSION_EVALUATE_H

#include "spec/expression/value.h"
#include "spec/st/expression.h"

struct resolver {
    /* A name, a member or an element. The slot may be the variable's own. */
    struct value (*read)(const struct frame *frame, const struct expression *designator);
    void (*write)(const struct frame *frame, const struct expression *designator,
                  struct value value);
    /* Any call but of a standard function, for which it gives false. */
    bool (*call)(const struct frame *frame, const struct expression *call, struct value *result);
    /* Whether it is the likes of Fill.T; and if so, whether that has reached a time. */
    bool (*is_step_time)(const struct frame *frame, const struct expression *expression);
    slot_index (*step_has_lasted)(const struct frame *frame, const struct expression *step_time,
                                  struct value time);
};

/* What later code writes does not change the result. */
struct value evaluate(const struct frame *frame, const struct expression *expression);
slot_index evaluate_condition(const struct frame *frame, const struct expression *expression);

/* The same frame, enabled only while a call's EN holds, if it has one. */
struct frame evaluate_enable(const struct frame *frame, const struct expression *call);
/* Assigns what the call's ENO => asks for. */
void evaluate_eno(const struct frame *frame, const struct expression *call, slot_index eno);
bool argument_is_en_or_eno(const struct operand *argument);

#endif
