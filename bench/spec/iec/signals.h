/* Decides which variables are the PLC's inputs and outputs. */
#ifndef PLCBENCH_SPEC_IEC_SIGNALS_H
#define PLCBENCH_SPEC_IEC_SIGNALS_H

#include "spec/choice.h"
#include "spec/iec/compiler.h"

/*
 * The trial has shown how each variable is used. This gives those symbols their roles, declares
 * the signals in `program`, and tells in its notices what was inferred.
 */
bool signals_choose(const struct frame *trial, const struct spec_choice *choice,
                    struct program *program, struct error *error);

#endif
