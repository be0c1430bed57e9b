#include "run/step/pace.h"

#include "run/step/scans.h"

#include <stdlib.h>

enum {
    ROUNDS = 7
};

static int compare(const void *a, const void *b)
{
    nanos difference = *(const nanos *)a - *(const nanos *)b;
    return (difference > 0) - (difference < 0);
}

static nanos median(nanos times[ROUNDS])
{
    qsort(times, ROUNDS, sizeof times[0], compare);
    return times[ROUNDS / 2];
}

bool pace_measure(struct rig *rig, struct pace *pace, struct error *error)
{
    const struct timing *timing = &rig_bench(rig)->timing;
    nanos writes[ROUNDS];
    nanos scans[ROUNDS];
    nanos reads[ROUNDS];
    /* First replies are slow, and are left out. */
    if (!rig_refresh(rig, error))
        return false;
    for (size_t i = 0; i < ROUNDS; i++) {
        struct write_report written;
        struct sample sample;
        if (!rig_write(rig, rig_inputs(rig), &written, error) ||
            !scans_pass(rig, timing->scans, error) || !rig_read(rig, &sample, error))
            return false;
        writes[i] = written.time.end - written.time.begin;
        scans[i] = sample.time.begin - written.time.end;
        reads[i] = sample.time.end - sample.time.begin;
    }

    pace->write = median(writes);
    pace->read = median(reads);
    nanos counter_read = rig_has_scan_counter(rig) ? pace->read : 0;
    pace->step = pace->write + MAX(timing->settle + counter_read, median(scans)) + pace->read;
    if (timing->stable_for > 0)
        pace->step += timing->stable_for + pace->read;
    pace->period = timing->period;
    if (timing->period > 0 && pace->step > timing->period)
        pace->period = duration_round_up(pace->step + pace->step / 20, MILLISECOND);
    return true;
}
