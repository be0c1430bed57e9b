/* A sequential function chart in its textual form. */
#ifndef PLCBENCH_SPEC_ST_CHART_H
#define PLCBENCH_SPEC_ST_CHART_H

#include "spec/st/library.h"

bool chart_is_next(const struct cursor *cursor);
/* Makes it the POU's body, and adds its actions to the POU. */
bool parse_chart(struct cursor *cursor, struct pou *pou);

bool action_is_next(const struct cursor *cursor);
/* From ACTION to END_ACTION, which CODESYS also writes after a POU. */
bool parse_action(struct cursor *cursor, struct pou *pou);

#endif
