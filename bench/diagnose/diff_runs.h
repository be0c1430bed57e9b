/* What changed between two runs. */
#ifndef PLCBENCH_DIAGNOSE_DIFF_RUNS_H
#define PLCBENCH_DIAGNOSE_DIFF_RUNS_H

#include "base/json.h"
#include "diagnose/diff.h"

struct differ {
    struct diff *diff;
    const char *prefix; /* names the run, if it is one of several; or "" */
};

void differ_add(const struct differ *differ, enum change change, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A verdict is "" for what was not run. */
void differ_compare_verdicts(const struct differ *differ, const char *before, const char *after);
/* The files, tags and options of two manifests or results. */
void differ_compare_settings(const struct differ *differ, const json_t *before,
                             const json_t *after);
/* It compares their settings too, unless they are among several. */
bool differ_compare_runs(const struct differ *differ, const char *before_folder,
                         const char *after_folder, struct error *error);

#endif
