/* result.json: the verdict, and all that an auditor or a script asks about a run. */
#ifndef PLCBENCH_RUN_RECORD_RESULT_H
#define PLCBENCH_RUN_RECORD_RESULT_H

#include "run/record/record.h"

json_t *result_build(const struct record *record);
bool result_save(const struct record *record, struct error *error);

/* Reads the result of a run or a campaign. */
json_t *result_load(const char *folder, struct error *error);
/* VERDICT_ERROR unless the result, which may be NULL, says otherwise. */
enum verdict result_verdict(const json_t *result);
const char *result_sequence_path(const json_t *result);
/* The name of its campaign, or else the path of its sequence. */
const char *result_subject(const json_t *result);
/* Whether the last run that it tells of ended without the safe state. */
bool result_was_left_unsafe(const json_t *result);
/* How many steps were chosen, which is usually all. A campaign's row will do for a result. */
json_int_t result_steps_to_run(const json_t *result);
/* A new string such as "shard 2/4, with 3 of the 12 segments"; NULL if nothing was left out. */
char *result_describe_part(const json_t *result);
/* Of a merge: whether no shard is missing, repeated, mismatched or lost. */
bool result_shards_add_up(const json_t *result);
size_t result_interruptions(const json_t *result);
bool result_ended_as(const json_t *result, enum playback_end end);

/* Why a playback did not finish; "" if it did. */
const char *result_explain_ending(const struct playback *playback);

#endif
