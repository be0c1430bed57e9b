/* What a whole watch sees that is no finding: glitches, and outputs that move early. */
#ifndef PLCBENCH_RUN_RECORD_OBSERVATIONS_H
#define PLCBENCH_RUN_RECORD_OBSERVATIONS_H

#include "run/step/event.h"

struct listed_glitch {
    uint32_t segment;
    uint32_t step;
    unsigned count;
    struct glitch glitch;
};

struct early_move {
    size_t count;
    uint32_t first_step;
    nanos first_at;
};

struct observations {
    GArray *glitches;        /* struct listed_glitch */
    size_t glitches_omitted; /* past the limit, on outputs that are listed already */
    struct bits glitching;
    struct early_move early_moves[MAX_SIGNALS]; /* for each output */
    nanos longest_unobserved;                   /* 0 if the log does not say */
};

void observations_init(struct observations *observations);
void observations_clear(struct observations *observations);
void observations_add_step(struct observations *observations, const struct event *event);
const struct listed_glitch *observations_glitch(const struct observations *observations,
                                                size_t index);

#endif
