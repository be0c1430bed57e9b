/* Gives variables their slots, and ties those that are signals to the signals' own. */
#ifndef PLCBENCH_SPEC_IEC_SLOTS_H
#define PLCBENCH_SPEC_IEC_SLOTS_H

#include "spec/iec/symbols.h"

/* For the compiler's symbols from `first` on. It reads the inputs, and sets initial values. */
void slots_give(const struct frame *frame, size_t first);
/* After the body: writes the outputs whose variables have slots of their own. */
void slots_write_outputs(const struct frame *frame);

/* How a signal carries a number of this symbol's type. */
struct quantity slots_quantity_of(const struct symbol *symbol);

#endif
