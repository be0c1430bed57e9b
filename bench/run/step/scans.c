#include "run/step/scans.h"

#define FROZEN_AFTER SECOND
#define SHORTEST_POLL (50 * MICROSECOND)
/* The outputs are watched between polls. */
#define LONGEST_POLL MILLISECOND

static bool check_standstill(struct rig *rig, nanos standstill, struct error *error)
{
    nanos patience = MAX(FROZEN_AFTER, rig_bench(rig)->timing.grace);
    return standstill <= patience ||
           error_set(error, ERROR_BENCH,
                     "PLC is not running: its scan counter has stood at %u for %s; put it in RUN, "
                     "or check the address of scan_counter",
                     rig_scan_count(rig)->value, duration_exact(patience).text);
}

bool scans_check_running(struct rig *rig, struct error *error)
{
    return check_standstill(rig, scan_count_standstill(rig_scan_count(rig)), error);
}

bool scans_begin_wait(struct rig *rig, unsigned count, struct scan_wait *wait, struct error *error)
{
    *wait = (struct scan_wait){.is_over = !rig_has_scan_counter(rig), .last_moved = FOREVER};
    if (!wait->is_over && !rig_read_counter(rig, error))
        return false;
    wait->wanted = rig_scan_count(rig)->total + count;
    return true;
}

bool scans_poll(struct rig *rig, struct scan_wait *wait, struct error *error)
{
    if (wait->is_over)
        return true;
    const struct scan_count *count = rig_scan_count(rig);
    nanos asked_at = rig_now(rig);
    uint64_t before = count->total;
    if (!rig_read_counter(rig, error))
        return false;
    wait->last_moved = count->total > before ? rig_now(rig) : MIN(wait->last_moved, asked_at);
    wait->is_over = count->total >= wait->wanted;
    if (wait->is_over)
        return true;
    if (!check_standstill(rig, asked_at - wait->last_moved, error))
        return false;
    /* The slower the PLC, the less often it is asked. */
    nanos pause = CLAMP((asked_at - wait->last_moved) / 8, SHORTEST_POLL, LONGEST_POLL);
    return rig_wait_until(rig, rig_now(rig) + pause, error);
}

bool scans_pass(struct rig *rig, unsigned count, struct error *error)
{
    struct scan_wait wait;
    bool waiting = scans_begin_wait(rig, count, &wait, error);
    while (waiting && !wait.is_over)
        waiting = scans_poll(rig, &wait, error);
    return waiting;
}
