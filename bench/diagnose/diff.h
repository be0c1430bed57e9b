/* What changed between two runs, two campaigns, or two merges of shards. */
#ifndef PLCBENCH_DIAGNOSE_DIFF_H
#define PLCBENCH_DIAGNOSE_DIFF_H

#include "base/error.h"

enum change {
    CHANGE_VERDICT,
    CHANGE_NEW_FAILURE,
    CHANGE_SLOWER,
    CHANGE_FIXED,
    CHANGE_SAME_FAILURE,
    CHANGE_NOT_RETESTED,
    CHANGE_OTHER,
    CHANGE_KINDS,
};

typedef struct diff {
    bool is_regression;
    GPtrArray *changes[CHANGE_KINDS]; /* sentences */
} Diff;

struct diff *diff_folders(const char *before, const char *after, struct error *error);
void diff_free(struct diff *diff);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diff, diff_free)

#endif
