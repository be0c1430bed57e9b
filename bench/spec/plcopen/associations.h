/* What the steps of a drawn chart do. */
#ifndef PLCBENCH_SPEC_PLCOPEN_ASSOCIATIONS_H
#define PLCBENCH_SPEC_PLCOPEN_ASSOCIATIONS_H

#include "spec/plcopen/code.h"

/* Appends those of an <actionBlock>. Each inline action gets a name that `taken` does not have yet.
 */
void associations_read(const struct frame *frame, const xmlNode *block, struct chart_step *step,
                       struct names *taken);
/* The actions that CODESYS names in a <step> itself. */
void associations_read_own(const struct frame *frame, const xmlNode *node, struct chart_step *step);
/* A new one at the end of the step's. */
struct association *associations_append(const struct frame *frame, struct chart_step *step);

#endif
