/* Variables that share an address, and so are one. */
#ifndef PLCBENCH_SPEC_IEC_ADDRESSES_H
#define PLCBENCH_SPEC_IEC_ADDRESSES_H

#include "spec/iec/symbols.h"

/* After the trial: makes each that is used the same as the first at its address. */
void addresses_join(const struct frame *trial, struct program *program);

/* Whether its address is in an area such as "%Q". */
bool address_is_in(const struct symbol *symbol, const char *area);

#endif
