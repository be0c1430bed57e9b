/* Holds a sequence up to a specification. */
#ifndef PLCBENCH_DIAGNOSE_REPLAY_H
#define PLCBENCH_DIAGNOSE_REPLAY_H

#include "sequence/sequence.h"
#include "sequence/timing.h"
#include "spec/program.h"

struct wrong_step {
    size_t step;
    unsigned line;
    char *message;
};

typedef struct replay {
    size_t wrong_count;
    GArray *wrong_steps; /* struct wrong_step: the first of them */
    bool knows_coverage; /* false if the specification is too big to tell */
    bool is_split;       /* the next two are sums over its parts */
    size_t couples;
    size_t covered;
} Replay;

struct replay *replay_run(const struct program *program, const struct sequence *sequence,
                          const struct timing *timing, struct error *error);
void replay_free(struct replay *replay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Replay, replay_free)

#endif
