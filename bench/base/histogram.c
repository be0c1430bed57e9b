#include "base/histogram.h"

#include <glib.h>

/* Each doubling of the value is cut into this many buckets. */
enum {
    PER_OCTAVE = 128
};

static size_t bucket_of(nanos value)
{
    uint64_t microseconds = (uint64_t)(value / MICROSECOND);
    size_t shift = 0;
    while (microseconds >> shift >= 2 * PER_OCTAVE)
        shift++;
    return MIN(shift * PER_OCTAVE + (microseconds >> shift), HISTOGRAM_BUCKETS - 1);
}

static nanos largest_in(size_t bucket)
{
    size_t shift = bucket < 2 * PER_OCTAVE ? 0 : bucket / PER_OCTAVE - 1;
    uint64_t leading = bucket - shift * PER_OCTAVE;
    return (nanos)(((leading + 1) << shift) - 1) * MICROSECOND;
}

void histogram_add(struct histogram *histogram, nanos value)
{
    value = MAX(value, 0);
    histogram->buckets[bucket_of(value)]++;
    histogram->count++;
    histogram->max = MAX(histogram->max, value);
}

nanos histogram_percentile(const struct histogram *histogram, unsigned percent)
{
    uint64_t wanted = MAX((histogram->count * percent + 99) / 100, 1);
    uint64_t seen = 0;
    for (size_t i = 0; i < HISTOGRAM_BUCKETS; i++) {
        seen += histogram->buckets[i];
        if (seen >= wanted)
            return MIN(largest_in(i), histogram->max);
    }
    return 0;
}

uint64_t histogram_count_between(const struct histogram *histogram, nanos low, nanos high)
{
    uint64_t count = 0;
    size_t end = high > histogram->max ? HISTOGRAM_BUCKETS : bucket_of(high);
    for (size_t i = bucket_of(low); i < end; i++)
        count += histogram->buckets[i];
    return count;
}
