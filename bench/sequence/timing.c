#include "sequence/timing.h"

const char *const WATCH_NAMES[] = {"whole", "settled", NULL};

const struct timing DEFAULT_TIMING = {
    .period = 20 * MILLISECOND,
    .settle = 15 * MILLISECOND,
    .stable_for = 2 * MILLISECOND,
    .grace = 200 * MILLISECOND,
    .tolerance = 50 * MILLISECOND,
    .scans = 2,
};

const struct reset DEFAULT_RESET = {
    .kind = RESET_NONE,
    .pulse = 50 * MILLISECOND,
    .boot = 50 * MILLISECOND,
    .timeout = MINUTE,
    .keeps_inputs = true,
};
