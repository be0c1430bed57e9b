/* The blocks of a diagram: functions, function blocks, and CODESYS's EXECUTE. */
#ifndef PLCBENCH_SPEC_PLCOPEN_BLOCKS_H
#define PLCBENCH_SPEC_PLCOPEN_BLOCKS_H

#include "spec/plcopen/diagram.h"

bool block_compile(struct diagram *diagram, struct element *block);

/* What a <connection> from this block carries. */
bool block_output(const struct diagram *diagram, struct element *block, const xmlNode *connection,
                  struct value *value);
bool block_pin_is_eno(const struct element *block, const xmlNode *connection);

#endif
