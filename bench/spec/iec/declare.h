/* Makes symbols and instances, for whoever reads a POU's interface. */
#ifndef PLCBENCH_SPEC_IEC_DECLARE_H
#define PLCBENCH_SPEC_IEC_DECLARE_H

#include "spec/iec/compiler.h"

/* An empty instance, which the compiler owns. */
struct instance *declare_instance(struct compiler *compiler, const char *name);
void instance_free(void *instance);

/* A variable of the frame's instance, with no slot yet. NULL if the name is taken. */
struct symbol *declare_symbol(const struct frame *frame, const char *name, const char *type,
                              enum section section, struct place place);
/* A Boolean that the POU has without declaring it. */
struct symbol *declare_hidden(const struct frame *frame, const char *name, slot_index slot,
                              struct place place);
/* The inputs and outputs of the frame's instance, which is a standard block. */
bool declare_pins(const struct frame *frame, struct place place);

/* Gives a slot to each Boolean that is not a signal, and sets the initial values. */
void declare_slots(struct compiler *compiler);

#endif
