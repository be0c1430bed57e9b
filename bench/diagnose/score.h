/* How many of a specification's single faults a sequence catches. */
#ifndef PLCBENCH_DIAGNOSE_SCORE_H
#define PLCBENCH_DIAGNOSE_SCORE_H

#include "base/json.h"
#include "sequence/sequence.h"
#include "sequence/timing.h"
#include "spec/program.h"

typedef struct score {
    size_t faults;
    size_t caught;
    size_t equivalent;
    bool has_single_changes; /* the sequence has, and so that is all that equivalence goes by */
    GPtrArray *survivors;    /* the rest, in words */
} Score;

/* The sequence must pass on the specification itself. */
struct score *score_sequence(const struct program *program, const struct sequence *sequence,
                             const struct timing *timing, struct error *error);
void score_free(struct score *score);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Score, score_free)

void score_print(const struct score *score, FILE *stream);
/* JSON's null for NULL. */
json_t *score_json(const struct score *score);

#endif
