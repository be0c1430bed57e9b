/* Percentiles of any number of durations in fixed memory, to within 1%. */
#ifndef PLCBENCH_BASE_HISTOGRAM_H
#define PLCBENCH_BASE_HISTOGRAM_H

#include "base/duration.h"

#include <stddef.h>

enum {
    HISTOGRAM_BUCKETS = 4096
};

/* Zero-initialise it. Values are kept in whole microseconds. */
struct histogram {
    uint64_t count;
    nanos max;
    uint32_t buckets[HISTOGRAM_BUCKETS];
};

void histogram_add(struct histogram *histogram, nanos value);
/* How many samples lie from `low` up to, but not including, `high`. */
uint64_t histogram_count_between(const struct histogram *histogram, nanos low, nanos high);
/* The value that `percent` of the samples do not exceed; 0 if there are none. */
nanos histogram_percentile(const struct histogram *histogram, unsigned percent);

#endif
