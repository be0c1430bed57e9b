/* Running bodies, and calling blocks, functions, programs and actions. */
#ifndef PLCBENCH_SPEC_IEC_CALLS_H
#define PLCBENCH_SPEC_IEC_CALLS_H

#include "spec/iec/references.h"

void body_run(const struct frame *frame, const struct body *body);
/* Whether it surely calls no block and has no edge, so that two copies of it do as one would. */
bool body_is_stateless(const struct body *body);
/* Runs the frame's own POU. */
void call_own_body(const struct frame *frame);

/* Of a block, or of one call of a function. An in-out parameter is given a reference instead. */
void call_pass(const struct frame *frame, const struct instance *instance, struct symbol *input,
               struct value value, struct place place);
void call_bind(const struct frame *frame, struct symbol *parameter, struct reference reference,
               struct place place);
/* Each of these two runs what has been passed its inputs, and gives its ENO. */
slot_index call_block(const struct frame *frame, struct symbol *block, struct place place);
slot_index call_instance(const struct frame *frame, struct instance *instance, struct place place);
/* Keeps the ENO for code that reads it later. The frame is the caller's, whatever EN is. */
void call_keep_eno(const struct frame *frame, const struct instance *instance, slot_index eno);

/* Of the frame's instance. */
void call_action(const struct frame *frame, const struct pou_action *action, struct place place);
/* Refuses a call of something that is no block, by its real cause. */
void call_refuse(const struct frame *frame, const struct symbol *symbol, struct place place);

#endif
