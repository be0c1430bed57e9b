/*
 * FBD and LD. An element is compiled once, when its turn comes or when a wire first needs it. A
 * wire that leads backwards carries the value of the scan before.
 */
#ifndef PLCBENCH_SPEC_PLCOPEN_NETWORK_H
#define PLCBENCH_SPEC_PLCOPEN_NETWORK_H

#include "spec/plcopen/diagram.h"

bool network_compile(const struct frame *frame, const xmlNode *language);

/* Compiles what has not been yet, leaving aside the elements of a chart. */
bool network_finish(struct diagram *diagram);

/* Whether anything leads into an element or a pin. */
bool network_is_wired(const xmlNode *sink);
/* Whether a block's pin is given nothing. CODESYS wires such a pin to a nameless variable. */
bool network_is_left_open(const struct diagram *diagram, const xmlNode *pin);
/* What leads into an element or a pin. Several wires are joined by OR. */
bool network_input(struct diagram *diagram, const xmlNode *sink, const char *owner,
                   struct value *value);
/* Applies the `negated` and `edge` attributes, whose names may end in "In" or "Out". */
struct value network_modify(const struct frame *frame, const xmlNode *node, const char *ending,
                            const char *owner, struct value value);
/* Assigns to the variable named in an element's text. */
bool network_assign(const struct frame *frame, const xmlNode *name, struct value value);

#endif
