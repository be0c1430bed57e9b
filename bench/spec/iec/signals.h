/* Decides which variables are the PLC's inputs and outputs. */
#ifndef PLCBENCH_SPEC_IEC_SIGNALS_H
#define PLCBENCH_SPEC_IEC_SIGNALS_H

#include "spec/choice.h"
#include "spec/iec/compiler.h"

/* Refuses a declared output that is not Boolean. It needs only the declarations. */
bool signals_check_outputs(const struct frame *frame, const struct spec_choice *choice);

/*
 * `trial` has compiled the POU without signals, which shows how each variable is used. This
 * declares the signals in `program`, and tells in its notices what was inferred.
 */
bool signals_choose(const struct frame *trial, const struct spec_choice *choice,
                    struct program *program);

/* Ties the symbols of a second compiler, declared but still without slots, to those signals. */
void signals_bind(const struct compiler *trial, struct compiler *compiler);

#endif
