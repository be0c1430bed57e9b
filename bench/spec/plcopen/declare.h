/* Makes the symbols of a POU's interface, and of every instance inside it. */
#ifndef PLCBENCH_SPEC_PLCOPEN_DECLARE_H
#define PLCBENCH_SPEC_PLCOPEN_DECLARE_H

#include "spec/plcopen/compiler.h"

/* Declares the globals and the POU, and returns a frame for its body. They have no slots yet. */
bool declare_all(struct compiler *compiler, const xmlNode *pou, struct frame *frame);
/* Gives a slot to each Boolean that is not a signal, and sets the initial values. */
void declare_slots(struct compiler *compiler);

/* A Boolean that the POU has without declaring it. */
struct symbol *declare_hidden(const struct frame *frame, const char *name, slot_index slot,
                              const xmlNode *element);

void instance_free(void *instance);

#endif
