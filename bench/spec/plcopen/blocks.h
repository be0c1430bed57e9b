/* The blocks of a diagram: functions, function blocks, actions, and CODESYS's EXECUTE. */
#ifndef PLCBENCH_SPEC_PLCOPEN_BLOCKS_H
#define PLCBENCH_SPEC_PLCOPEN_BLOCKS_H

#include "spec/plcopen/diagram.h"

void block_compile(struct diagram *diagram, struct element *block);

/* What a <connection> from this block carries, and the variable behind that. */
struct value block_output(const struct diagram *diagram, const struct element *block,
                          const xmlNode *connection);
struct reference block_output_reference(const struct diagram *diagram, const struct element *block,
                                        const xmlNode *connection);
bool block_pin_is_eno(const struct element *block, const xmlNode *connection);

#endif
