/* A run folder: where its files are, and what is known of the run. */
#ifndef PLCBENCH_RUN_RECORD_RECORD_H
#define PLCBENCH_RUN_RECORD_RECORD_H

#include "base/json.h"
#include "base/source.h"
#include "run/record/diagnosis.h"

#define MANIFEST_FILE "run.json"
#define LOG_FILE "log.jsonl"
#define RESULT_FILE "result.json"

struct record {
    char *folder;
    json_t *manifest; /* what was asked for, by whom, and with which files; it never changes */
    const struct sequence *sequence;
    const struct bench *bench;
    struct ledger *ledger;
    struct diagnosis *diagnosis; /* NULL unless a specification has explained its failures */
};

void record_clear(struct record *record);
/* Whether the PLC was simulated: in this process, or by `plcbench sim` behind any of its devices.
 */
bool manifest_is_simulated(const json_t *manifest);
/* A new string: the path of a file in the folder. */
char *record_path(const struct record *record, const char *name);

#endif
