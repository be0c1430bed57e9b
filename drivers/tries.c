#include "drivers/tries.h"

#define FIRST_PAUSE (20 * MILLISECOND)
#define LONGEST_PAUSE (500 * MILLISECOND)

void tries_note_failure(struct tries *tries, bool is_loss, const struct error *error)
{
    if (tries->failures++ == 0)
        tries->first = *error;
    tries->losses += is_loss;
}

void tries_pause(const struct tries *tries, struct link_trouble *trouble)
{
    nanos pause = FIRST_PAUSE;
    for (unsigned i = 1; i < tries->failures; i++)
        pause = MIN(2 * pause, LONGEST_PAUSE);
    trouble->retries++;
    /* A connection that was merely closed can be opened again at once. */
    if (tries->failures > 1 || tries->losses == 0)
        clock_system_sleep(pause);
}

void tries_note_success(const struct tries *tries, struct link_trouble *trouble)
{
    trouble->repeated_drops += tries->losses > 1;
}

/* The first fault is the cause, and the last may say what became of the device. */
bool tries_give_up(const struct tries *tries, bool is_unreachable, struct error *error)
{
    if (tries->failures == 1)
        return false;
    if (is_unreachable && !g_str_equal(tries->first.message, error->message))
        error_prefix(error, "%s; then: ", tries->first.message);
    return error_suffix(error, " (tried %u times)", tries->failures);
}
