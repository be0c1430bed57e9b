/* Makes the symbols and instances that declarations call for. */
#ifndef PLCBENCH_SPEC_IEC_DECLARE_H
#define PLCBENCH_SPEC_IEC_DECLARE_H

#include "spec/iec/symbols.h"

/* An empty instance, which the compiler owns. The POU may be NULL. */
struct instance *declare_instance(struct compiler *compiler, const char *name,
                                  const struct pou *pou);
void instance_free(void *instance);

/* None of these gives slots. The first is for a frame in the instance of the globals. */
void declare_globals(const struct frame *frame);
void declare_variables(const struct frame *frame);

/* Of a function: an output with the POU's own name. */
void declare_result(const struct frame *frame);

/* A new instance for one call, with slots and initial values. */
struct instance *declare_function(const struct frame *frame, const struct pou *pou);
/* A Boolean that the POU has without declaring it. NULL if the name is taken. */
struct symbol *declare_hidden(const struct frame *frame, const char *name, slot_index slot,
                              struct place place);
/* For an address such as %IX0.0, or a program that another one calls. NULL for any other name. */
struct symbol *declare_late_global(const struct frame *frame, const char *name, struct place place);

/* What a declaration says, which is foreign unless it is constant. It refuses nothing. */
struct value declare_constant(const struct frame *frame, const struct expression *expression,
                              enum number_type type, const struct type *enumeration);

#endif
