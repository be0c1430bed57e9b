/*
 * A folder of source files as one specification. Its files are joined into one text, so that a run
 * keeps a copy of it, and a digest, as it does of a single file.
 */
#ifndef PLCBENCH_SPEC_FORMATS_FOLDER_H
#define PLCBENCH_SPEC_FORMATS_FOLDER_H

#include "base/source.h"

/* The texts of its .st, .TcPOU, .TcGVL, .TcDUT and .TcTTO files, at any depth. */
struct source *folder_join_sources(const char *path, struct error *error);

struct joined_file {
    char *name; /* from the folder on */
    char *text;
};

bool folder_is_joined(const char *text);
/* Appends a struct joined_file for each. False if the text has been cut or changed. */
bool folder_split(const char *text, GArray *files);

#endif
