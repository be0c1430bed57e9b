/*
 * The tagged text of Teloco-style files: lines of "<TAG>" or of "field : field ;" statements,
 * with # comments and (* annotations *).
 */
#ifndef PLCBENCH_BASE_TAGGED_H
#define PLCBENCH_BASE_TAGGED_H

#include "base/text.h"

enum {
    MAX_FIELDS = 8
};

struct tagged_field {
    const char *text; /* trimmed */
    struct place place;
};

enum tagged_kind {
    TAGGED_COMMENT,   /* one field: the text after the '#' */
    TAGGED_TAG,       /* one field: the text between the angle brackets */
    TAGGED_STATEMENT, /* one field for each part between colons */
};

struct tagged_item {
    enum tagged_kind kind;
    size_t count;
    struct tagged_field fields[MAX_FIELDS];
};

typedef bool tagged_handler(void *context, const struct tagged_item *item, struct error *error);

/* Calls `handle` for each item of the file. An item lasts only for that call. */
bool tagged_read(struct text_reader *text, tagged_handler *handle, void *context,
                 struct error *error);

#endif
