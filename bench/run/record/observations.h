/* What a run sees that is no finding: glitches, early moves, waits, timers, and how its numbers
 * went. */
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

/* A step with `within` whose outputs came in time. */
struct listed_wait {
    uint32_t step;
    nanos took;
    nanos unobserved; /* so it may have taken that much less */
};

/* Outputs that changed by themselves, as a step expected. */
struct listed_timer {
    uint32_t step;
    struct bits outputs;
    nanos expected; /* both count from when the inputs last changed */
    nanos measured;
};

enum {
    CURVE_POINTS = 200
};

/* One numeric output, over one step or, in a long sequence, over several. */
struct curve_point {
    bool is_played;
    bool is_wrong;
    uint32_t step;        /* the first that was played */
    struct band expected; /* all the bands together; it runs backwards if there were none */
    struct band observed; /* likewise, with no finite value */
};

/* A reading outside the signal's range, which passed since its band has an open end. */
struct excursion {
    size_t count;
    uint32_t first_step;
    double first_value;
};

struct observations {
    const struct sequence *sequence;
    const struct timing *timing;
    GArray *timers; /* struct listed_timer: the first so many */
    size_t timers_omitted;
    GArray *waits;              /* struct listed_wait, in the order of playing */
    struct curve_point *curves; /* CURVE_POINTS for each numeric output */
    GArray *glitches;           /* struct listed_glitch */
    size_t glitches_omitted;    /* past the limit, on outputs that are listed already */
    struct bits glitching;
    struct early_move early_moves[MAX_SIGNALS]; /* for each output */
    struct excursion excursions[MAX_NUMBERS];   /* for each numeric output */
    nanos longest_unobserved;                   /* 0 if the log does not say */
};

void observations_init(struct observations *observations, const struct sequence *sequence,
                       const struct timing *timing);
void observations_clear(struct observations *observations);
void observations_add_step(struct observations *observations, const struct event *event);
const struct listed_glitch *observations_glitch(const struct observations *observations,
                                                size_t index);

#endif
