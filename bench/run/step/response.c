#include "run/step/response.h"

void response_begin(struct response *response, struct bits watched)
{
    response->watched = watched;
    response->has_sample = false;
    response->last_wrong = (struct bits){0};
    response->changed = (struct bits){0};
    response->glitch = (struct glitch){.from = FOREVER};
    response->widest_pulse = 0;
    response->answered_at = -FOREVER;
}

static void note_change(struct response *response, size_t output, struct interval time)
{
    if (bits_get(response->changed, output)) {
        nanos began_after = response->last_seen_old[output];
        bits_set(&response->glitch.outputs, output, true);
        response->glitch.from = MIN(response->glitch.from, began_after);
        response->glitch.until = time.end;
        response->widest_pulse = MAX(response->widest_pulse, time.end - began_after);
    }
    bits_set(&response->changed, output, true);
    response->answered_at = time.end;
    response->last_seen_old[output] = response->last_time.begin;
}

void response_note(struct response *response, struct interval time, struct bits wrong)
{
    struct bits changing = bits_and(bits_xor(wrong, response->last_wrong), response->watched);
    while (response->has_sample && bits_any(changing))
        note_change(response, bits_take_lowest(&changing), time);
    response->has_sample = true;
    response->last_time = time;
    response->last_wrong = wrong;
}

nanos response_last_pending(const struct response *response)
{
    nanos latest = -FOREVER;
    for (struct bits left = bits_without(response->changed, response->glitch.outputs);
         bits_any(left);) {
        size_t output = bits_take_lowest(&left);
        latest = MAX(latest, response->last_seen_old[output]);
    }
    return latest;
}
