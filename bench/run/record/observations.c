#include "run/record/observations.h"

enum {
    MOST_GLITCHES = 1000
};

void observations_init(struct observations *observations)
{
    *observations =
        (struct observations){.glitches = g_array_new(FALSE, FALSE, sizeof(struct listed_glitch))};
}

void observations_clear(struct observations *observations)
{
    g_clear_pointer(&observations->glitches, g_array_unref);
}

const struct listed_glitch *observations_glitch(const struct observations *observations,
                                                size_t index)
{
    return &g_array_index(observations->glitches, struct listed_glitch, index);
}

/* However often one output glitches, it cannot crowd another off the list. */
static void add_glitch(struct observations *observations, const struct event *event)
{
    const struct glitch *glitch = &event->record.judgement.glitch;
    GArray *glitches = observations->glitches;
    for (size_t i = 0; i < glitches->len; i++) {
        struct listed_glitch *known = &g_array_index(glitches, struct listed_glitch, i);
        if (known->step == event->step && bits_equal(known->glitch.outputs, glitch->outputs)) {
            known->count++;
            return;
        }
    }
    struct listed_glitch listed = {event->segment, event->step, 1, *glitch};
    if (glitches->len < MOST_GLITCHES ||
        bits_any(bits_without(glitch->outputs, observations->glitching)))
        g_array_append_val(glitches, listed);
    else
        observations->glitches_omitted++;
    observations->glitching = bits_or(observations->glitching, glitch->outputs);
}

void observations_add_step(struct observations *observations, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    observations->longest_unobserved =
        MAX(observations->longest_unobserved, event->record.unobserved);
    if (bits_any(judgement->glitch.outputs))
        add_glitch(observations, event);
    for (struct bits left = judgement->moved_early; bits_any(left);) {
        struct early_move *move = &observations->early_moves[bits_take_lowest(&left)];
        if (move->count++ == 0)
            *move = (struct early_move){1, event->step, judgement->moved_early_at};
    }
}
