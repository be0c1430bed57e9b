/* Finding, reading and writing variables. */
#ifndef PLCBENCH_SPEC_IEC_SYMBOLS_H
#define PLCBENCH_SPEC_IEC_SYMBOLS_H

#include "spec/iec/compiler.h"

/* NULL if the instance has none. */
struct symbol *instance_find(const struct instance *instance, const char *name);
/* Finds a name such as "delay.Q" as the frame sees it. A part of a foreign symbol is the whole. */
struct symbol *symbol_find(const struct frame *frame, const char *name);
/* The same, but with an error if there is none. */
struct symbol *symbol_require(const struct frame *frame, const char *name, struct place place);

/* The result is the symbol's own slot, which later writes will change. */
struct value symbol_read(const struct frame *frame, struct symbol *symbol, struct place place);
/* Takes effect while the frame is enabled. */
bool symbol_write(const struct frame *frame, struct symbol *symbol, struct value value,
                  struct place place);
/* The same for the input of a block that is about to be called. */
bool symbol_pass(const struct frame *frame, struct symbol *input, struct value value,
                 struct place place);

/* Whether it is an output variable of an instance of one of the project's own blocks. */
bool symbol_is_block_output(const struct symbol *symbol);

#endif
