#include "run/record/observations.h"

#include "sequence/step_numbers.h"

#include <math.h>

enum {
    MOST_GLITCHES = 1000,
    MOST_TIMERS = 1000,
};

void observations_init(struct observations *observations, const struct sequence *sequence,
                       const struct timing *timing)
{
    *observations = (struct observations){
        .sequence = sequence,
        .timing = timing,
        .timers = g_array_new(FALSE, FALSE, sizeof(struct listed_timer)),
        .waits = g_array_new(FALSE, FALSE, sizeof(struct listed_wait)),
        .curves =
            g_new0(struct curve_point, sequence->signals.numeric_outputs.count * CURVE_POINTS),
        .glitches = g_array_new(FALSE, FALSE, sizeof(struct listed_glitch)),
    };
}

void observations_clear(struct observations *observations)
{
    g_clear_pointer(&observations->timers, g_array_unref);
    g_clear_pointer(&observations->waits, g_array_unref);
    g_clear_pointer(&observations->curves, g_free);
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

static void widen(struct band *band, struct band more)
{
    *band = (struct band){fmin(band->low, more.low), fmax(band->high, more.high)};
}

static void extend_curve(struct observations *observations, size_t number,
                         const struct event *event)
{
    const struct sequence *sequence = observations->sequence;
    const struct quantity *quantity = &sequence->signals.numeric_outputs.of[number];
    const struct judgement *judgement = &event->record.judgement;
    const struct band none = {INFINITY, -INFINITY};
    size_t place =
        (size_t)((uint64_t)event->step * CURVE_POINTS / MAX(sequence->step_count, CURVE_POINTS));
    struct curve_point *point = &observations->curves[number * CURVE_POINTS + place];
    double observed = judgement->observed.numbers[number];
    if (!point->is_played)
        *point = (struct curve_point){
            .is_played = true, .step = event->step, .expected = none, .observed = none};
    point->is_wrong |= bits_get(judgement->differing, quantity->signal);
    if (bits_get(sequence_step(sequence, event->step).expected.checked, quantity->signal))
        widen(&point->expected,
              cell_stated_band(step_output_cell(sequence, event->step, number), quantity));
    if (isfinite(observed))
        widen(&point->observed, (struct band){observed, observed});
}

static void note_excursion(struct observations *observations, size_t number,
                           const struct event *event)
{
    const struct quantity *quantity = &observations->sequence->signals.numeric_outputs.of[number];
    const struct judgement *judgement = &event->record.judgement;
    double observed = judgement->observed.numbers[number];
    bool is_outside = observed < quantity->range.low || observed > quantity->range.high;
    if (!is_outside || judgement->outcome != OUTCOME_OK ||
        !bits_get(sequence_step(observations->sequence, event->step).expected.checked,
                  quantity->signal))
        return;
    struct band band =
        cell_stated_band(step_output_cell(observations->sequence, event->step, number), quantity);
    struct excursion *excursion = &observations->excursions[number];
    if ((isinf(band.low) || isinf(band.high)) && excursion->count++ == 0)
        *excursion = (struct excursion){1, event->step, observed};
}

static void note_timer(struct observations *observations, const struct event *event)
{
    const struct sequence *sequence = observations->sequence;
    const struct segment *segment = sequence_segment(sequence, event->segment);
    struct step_shape shape = timeline_shape(sequence, segment, event->step, observations->timing);
    struct bits switching = bits_without(expectation_conflicts(&shape.step.expected, &shape.before),
                                         sequence->signals.numeric_outputs.signals);
    if (!shape.has_entry || !bits_any(switching))
        return;
    if (observations->timers->len == MOST_TIMERS) {
        observations->timers_omitted++;
        return;
    }
    struct listed_timer timer = {event->step, switching,
                                 timeline_offset(sequence, event->step, observations->timing),
                                 event->record.judgement.right_at};
    g_array_append_val(observations->timers, timer);
}

void observations_add_step(struct observations *observations, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    observations->longest_unobserved =
        MAX(observations->longest_unobserved, event->record.unobserved);
    struct listed_wait wait = {event->step, judgement->right_at, event->record.unobserved};
    if (judgement->outcome == OUTCOME_OK &&
        sequence_step_waits(observations->sequence, event->step))
        g_array_append_val(observations->waits, wait);
    for (size_t i = 0; i < observations->sequence->signals.numeric_outputs.count; i++) {
        extend_curve(observations, i, event);
        note_excursion(observations, i, event);
    }
    if (judgement->outcome == OUTCOME_OK && !event->record.wrote && event->purpose == STEP_IN_TURN)
        note_timer(observations, event);
    if (bits_any(judgement->glitch.outputs))
        add_glitch(observations, event);
    for (struct bits left = judgement->moved_early; bits_any(left);) {
        struct early_move *move = &observations->early_moves[bits_take_lowest(&left)];
        if (move->count++ == 0)
            *move = (struct early_move){1, event->step, judgement->moved_early_at};
    }
}
