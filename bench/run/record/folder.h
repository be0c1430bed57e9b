/*
 * Making a folder of evidence. It is filled under a hidden name and appears whole, so that a crash
 * never leaves half of one.
 */
#ifndef PLCBENCH_RUN_RECORD_FOLDER_H
#define PLCBENCH_RUN_RECORD_FOLDER_H

#include "base/json.h"
#include "base/source.h"

/* Fills the folder at `draft`, which will be known as `folder`. */
typedef bool folder_filler(void *context, const char *draft, const char *folder,
                           struct error *error);

/*
 * Makes the folder `path`, or if that is NULL a new one under results/ that is named after the
 * date and `subject`. Returns its path. A folder that holds anything is never taken.
 */
char *folder_make(const char *path, const char *subject, folder_filler *fill, void *context,
                  struct error *error);

/* A manifest with the format, version, host, user and time. */
json_t *folder_new_manifest(void);

/* Copies a file into the folder as STEM.EXTENSION. Returns its `path`, `copy` and `sha256`. */
json_t *folder_keep_file(const char *folder, const char *stem, const struct source *source,
                         struct error *error);
/* The same, listed in the manifest under files.ROLE. */
bool folder_keep_role(const char *folder, json_t *manifest, const char *role,
                      const struct source *source, struct error *error);
/* The path of a copy that folder_keep_file() described, once it has proved unchanged. */
char *folder_find_file(const char *folder, const json_t *description, struct error *error);

/* Makes a durable copy at a new path, of the files and folders in it. Links are left out. */
bool folder_copy(const char *from, const char *to, struct error *error);

bool folder_has(const char *folder, const char *name);
/* A file's name with only letters, digits, '-' and '_', and no extension. A new string. */
char *folder_safe_name(const char *text);

#endif
