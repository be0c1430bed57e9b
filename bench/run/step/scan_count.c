#include "run/step/scan_count.h"

enum {
    SPEED_MARGIN = 3, /* a scan may be this many times shorter than usual */
    SPARE_SCANS = 8,
};

static double most_scans_in(const struct scan_count *count, nanos time)
{
    double rate = count->total > SPARE_SCANS ? (double)count->total / (double)count->total_time
                                             : 1.0 / MILLISECOND;
    return SPEED_MARGIN * rate * (double)(time + LONGEST_BURST) + SPARE_SCANS;
}

/* Programs count in a WORD, or in an INT that they keep from going negative. */
static unsigned modulus_after(const struct scan_count *count)
{
    if (count->wraps_at > 0 && count->value <= count->wraps_at)
        return count->wraps_at;
    return count->value <= INT16_MAX ? INT16_MAX + 1 : UINT16_MAX + 1;
}

static void advance(struct scan_count *count, uint16_t value, nanos answered_at)
{
    bool is_lower = value < count->value;
    unsigned scans = (is_lower ? modulus_after(count) : 0) + value - count->value;
    nanos time = answered_at - count->asked_at;
    if (is_lower && scans > most_scans_in(count, time)) {
        count->has_jumped_back = true;
    } else if (scans <= INT16_MAX) {
        count->total += scans;
        count->total_time += MAX(time, 1);
    }
}

void scan_count_note(struct scan_count *count, uint16_t value, nanos asked_at, nanos answered_at)
{
    if (count->has_reading)
        advance(count, value, answered_at);
    count->repeats = count->has_reading && value == count->value ? count->repeats + 1 : 0;
    if (count->repeats == 1)
        count->still_since = answered_at;
    count->has_reading = true;
    count->value = value;
    count->asked_at = asked_at;
    count->longest_standstill = MAX(count->longest_standstill, scan_count_standstill(count));
}

nanos scan_count_standstill(const struct scan_count *count)
{
    return count->repeats > 1 ? count->asked_at - count->still_since : 0;
}
