/* The safe state. */
#include "run/step/rig_parts.h"

#define SAFE_STATE_RETRY (100 * MILLISECOND)
#define STRAGGLER_WAIT (2 * SECOND)

enum {
    SAFE_STATE_ATTEMPTS = 3
};

/* A write that is refused must not keep the others from being tried. A dead link may. */
static bool make_device_safe(struct rig *rig, size_t device, struct error *error)
{
    struct member *member = &rig->members[device];
    bool is_safe = true;
    for (size_t i = 0; member->claimed && i < member->driver->writes->len; i++) {
        if (member_write(rig, member, i, error))
            continue;
        is_safe = false;
        if (error->kind == ERROR_LINK)
            break;
    }
    return is_safe && (!member->claimed || !member->driver->verification.is_required ||
                       member_verify(rig, device, error));
}

static bool write_safe_values(struct rig *rig, struct error *error)
{
    struct bits done = {0}; /* one bit for each device */
    for (int attempt = 0; attempt < SAFE_STATE_ATTEMPTS; attempt++) {
        if (attempt > 0)
            clock_sleep_until(rig->clock, rig_now(rig) + SAFE_STATE_RETRY);
        for (size_t i = 0; i < rig->member_count; i++) {
            struct error problem;
            if (bits_get(done, i) || make_device_safe(rig, i, &problem))
                bits_set(&done, i, true);
            else
                *error = problem;
        }
        if (bits_count(done) == rig->member_count)
            return true;
    }
    return false;
}

bool rig_make_safe(struct rig *rig, struct error *error)
{
    nanos straggler_until = rig->last_unanswered_write + STRAGGLER_WAIT;
    struct values safe = bench_safe_inputs(rig->bench);
    rig_take_inputs(rig, &safe);
    rig->levels.reset = false;
    if (!write_safe_values(rig, error))
        return false;
    if (rig_now(rig) >= straggler_until)
        return true;
    /* A write that was never answered may yet be carried out, on top of the safe values. */
    clock_sleep_until(rig->clock, straggler_until);
    return write_safe_values(rig, error);
}

bool rig_claim_and_make_safe(struct rig *rig, struct error *error)
{
    bool claimed = rig_claim(rig, error);
    if (!claimed && error->kind == ERROR_BUSY)
        return false;
    return (rig_make_safe(rig, error) && claimed) || error_prefix(error, UNSAFE_WARNING);
}
