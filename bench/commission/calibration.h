/* Measures how long each output takes to answer, by playing a sequence slowly. */
#ifndef PLCBENCH_COMMISSION_CALIBRATION_H
#define PLCBENCH_COMMISSION_CALIBRATION_H

#include "base/histogram.h"
#include "run/step/pace.h"
#include "run/step/reset.h"
#include "sequence/sequence.h"

struct calibration_options {
    size_t most_steps;
    nanos patience; /* for outputs to become right */
    struct prompt prompt;
};

struct response_times {
    nanos fastest;
    struct histogram histogram;
};

typedef struct calibration {
    struct pace pace;
    size_t steps;
    bool met_wrong_step; /* then the step after those counted never became right */
    struct response_times all;
    struct response_times outputs[]; /* one for each output of the sequence */
} Calibration;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Calibration, g_free)

/* The rig is claimed, and numbered like the sequence. The caller applies the safe state. */
struct calibration *calibration_measure(struct rig *rig, const struct sequence *sequence,
                                        const struct calibration_options *options,
                                        struct error *error);

/* The timing that it suggests, with margins. What it cannot judge comes from `current`. */
struct timing calibration_advise(const struct calibration *calibration,
                                 const struct timing *current);

#endif
