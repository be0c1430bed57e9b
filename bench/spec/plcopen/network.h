/*
 * FBD and LD. An element is compiled when its turn comes, or when a wire first needs it. A wire
 * that leads backwards carries the value of the scan before.
 */
#ifndef PLCBENCH_SPEC_PLCOPEN_NETWORK_H
#define PLCBENCH_SPEC_PLCOPEN_NETWORK_H

#include "spec/plcopen/diagram.h"

void network_compile(const struct frame *frame, const xmlNode *language);
/* Compiles what has not been yet, leaving aside the elements of a chart. */
void network_finish(struct diagram *diagram);
/* Whether it surely calls no block and has no edge. */
bool network_is_stateless(const xmlNode *language);

/* Whether anything leads into an element or a pin. */
bool network_is_wired(const xmlNode *sink);
/* Whether a block's pin is given nothing. CODESYS wires such a pin to a nameless variable. */
bool network_is_left_open(const struct diagram *diagram, const xmlNode *pin);
/* What leads into an element or a pin. Several wires are joined by OR. */
struct value network_input(struct diagram *diagram, const xmlNode *sink, const char *owner);
/* The variable that is wired to an in-out pin. */
struct reference network_reference(struct diagram *diagram, const xmlNode *pin);
/* Applies the `negated` and `edge` attributes, whose names may end in "In" or "Out". */
struct value network_modify(const struct diagram *diagram, const xmlNode *node, const char *ending,
                            const struct element *element, struct value value);

/* The <expression> or <variable> of a variable, a contact or a coil; or NULL. */
const xmlNode *element_operand(const struct element *element);
bool element_is_assignment(const struct element *element);

#endif
