#include "run/scans.h"

#define FROZEN_AFTER SECOND
#define SHORTEST_POLL (50 * MICROSECOND)

bool scans_mark(struct rig *rig, uint16_t *mark, struct error *error)
{
    *mark = 0;
    return !rig_has_scan_counter(rig) || rig_read_counter(rig, mark, error);
}

bool scans_await(struct rig *rig, uint16_t mark, unsigned count, struct error *error)
{
    nanos patience = MAX(FROZEN_AFTER, rig_bench(rig)->timing.grace);
    nanos last_moved = rig_now(rig);
    unsigned passed = 0;
    while (rig_has_scan_counter(rig)) {
        uint16_t value = 0;
        nanos asked_at = rig_now(rig);
        if (!rig_read_counter(rig, &value, error))
            return false;
        /* A counter that went back was cleared, or wraps early: that proves no scan. */
        uint16_t advance = (uint16_t)(value - mark);
        if (advance > 0 && advance <= INT16_MAX) {
            passed += advance;
            last_moved = rig_now(rig);
        }
        mark = value;
        if (passed >= count)
            break;
        if (asked_at - last_moved > patience)
            return error_set(error, ERROR_BENCH,
                             "PLC is not running: its scan counter has stood at %u for %s; put it "
                             "in RUN, or check the address of scan_counter",
                             value, duration_exact(patience).text);
        /* The slower the PLC, the less often it is asked. */
        nanos pause = MAX(SHORTEST_POLL, (asked_at - last_moved) / 8);
        if (!rig_wait_until(rig, rig_now(rig) + pause, error))
            return false;
    }
    return true;
}

bool scans_pass(struct rig *rig, unsigned count, struct error *error)
{
    uint16_t mark = 0;
    return scans_mark(rig, &mark, error) && scans_await(rig, mark, count, error);
}
