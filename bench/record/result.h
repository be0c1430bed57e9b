/* result.json: the verdict, and all that an auditor or a script asks about a run. */
#ifndef PLCBENCH_RECORD_RESULT_H
#define PLCBENCH_RECORD_RESULT_H

#include "record/record.h"

json_t *result_build(const struct record *record);
bool result_save(const struct record *record, struct error *error);

/* Why a sitting did not finish; "" if it did. */
const char *result_explain_ending(const struct sitting *sitting);

#endif
