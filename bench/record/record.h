/* A run folder: where its files are, and what is known of the run. */
#ifndef PLCBENCH_RECORD_RECORD_H
#define PLCBENCH_RECORD_RECORD_H

#include "base/json.h"
#include "base/source.h"
#include "record/ledger.h"

#define MANIFEST_FILE "run.json"
#define LOG_FILE "log.jsonl"
#define RESULT_FILE "result.json"

struct record {
    char *folder;
    json_t *manifest; /* what was asked for, by whom, and with which files; it never changes */
    const struct sequence *sequence;
    const struct bench *bench;
    struct ledger *ledger;
};

void record_clear(struct record *record);
/* A new string: the path of a file in the folder. */
char *record_path(const struct record *record, const char *name);

/*
 * Makes the folder `path`, or if that is NULL a new one under results/ that is named after the
 * date and `subject`. Returns its path. A folder that holds anything is never taken.
 */
char *record_make_folder(const char *path, const char *subject, struct error *error);

/* A manifest with the format, version, host, user and time. */
json_t *record_new_manifest(void);

/* Copies a file into the folder, and lists it in the manifest under files.ROLE. */
bool record_keep_file(const char *folder, json_t *manifest, const char *role,
                      const struct source *source, struct error *error);

/* `text` with only letters, digits, '-' and '_', to stand in a file's name. A new string. */
char *record_safe_name(const char *text);

#endif
