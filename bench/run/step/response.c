#include "run/step/response.h"

void response_begin(struct response *response, struct bits watched, const struct sample *before)
{
    response->watched = watched;
    response->has_sample = before != NULL;
    response->last = before ? *before : (struct sample){0};
    response->changed = (struct bits){0};
    response->glitch = (struct glitch){.from = FOREVER};
    response->widest_pulse = 0;
}

static void note_change(struct response *response, size_t output, const struct sample *sample)
{
    if (bits_get(response->changed, output)) {
        nanos began_after = response->last_seen_old[output];
        bits_set(&response->glitch.outputs, output, true);
        response->glitch.from = MIN(response->glitch.from, began_after);
        response->glitch.until = sample->time.end;
        response->widest_pulse = MAX(response->widest_pulse, sample->time.end - began_after);
    }
    bits_set(&response->changed, output, true);
    response->last_seen_old[output] = response->last.time.begin;
}

void response_note(struct response *response, const struct sample *sample)
{
    struct bits changing =
        bits_and(bits_xor(sample->outputs, response->last.outputs), response->watched);
    while (response->has_sample && bits_any(changing))
        note_change(response, bits_take_lowest(&changing), sample);
    response->has_sample = true;
    response->last = *sample;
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
