/* Reads a sequence in any supported format, which it tells from the contents. */
#ifndef PLCBENCH_SEQUENCE_READ_H
#define PLCBENCH_SEQUENCE_READ_H

#include "base/source.h"
#include "base/version.h"
#include "sequence/sequence.h"

/* What a table does not say of itself. All zero for the usual. */
struct table_options {
    char **sheets; /* the names of those to play, in that order; or NULL */
    bool takes_all_sheets;
    bool blank_is_unchanged;
    bool resets_each_case;
};

struct read_context {
    /* The signals of the bench file or specification, and its path; both NULL without one. */
    const struct signals *known;
    const char *known_from;
    GPtrArray *notices; /* receives a new string for each thing that was passed over */
    enum rules rules;
    struct table_options table;
    bool is_operators; /* of a plant, and so need check nothing */
};

/* The result has only signals that the context knows, and checks an output unless it is an
 * operator's. */
struct sequence *sequence_read(const struct source *source, const struct read_context *context,
                               struct error *error);

#endif
