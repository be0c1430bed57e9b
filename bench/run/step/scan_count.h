/* Makes sense of the readings of a scan counter, which wraps, and starts again with the PLC. */
#ifndef PLCBENCH_RUN_STEP_SCAN_COUNT_H
#define PLCBENCH_RUN_STEP_SCAN_COUNT_H

#include "base/duration.h"

/* A gateway may pass the counter on in bursts. */
#define LONGEST_BURST (100 * MILLISECOND)

/* Zero-initialise it. */
struct scan_count {
    unsigned wraps_at;    /* if the program takes it back to 0 before it overflows; otherwise 0 */
    uint64_t total;       /* the scans that the readings prove */
    nanos total_time;     /* that those took */
    bool has_jumped_back; /* until the caller clears it */
    bool has_reading;
    uint16_t value;
    nanos asked_at;
    unsigned repeats;         /* of that value, in a row */
    nanos still_since;        /* the first of those */
    nanos longest_standstill; /* until the caller clears it */
};

/* The value was read at some moment between the two times. */
void scan_count_note(struct scan_count *count, uint16_t value, nanos asked_at, nanos answered_at);
/* How long it is known to have stood at its latest value. */
nanos scan_count_standstill(const struct scan_count *count);

#endif
