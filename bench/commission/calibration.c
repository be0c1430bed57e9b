#include "commission/calibration.h"

#include "base/terminal.h"
#include "sequence/step_numbers.h"

#define POLL_INTERVAL (250 * MICROSECOND)
#define SHORTEST_WATCH (100 * MILLISECOND)

struct meter {
    struct rig *rig;
    const struct sequence *sequence;
    const struct calibration_options *options;
    struct calibration *calibration;
    struct sample last;
    nanos next_start;
    struct error *error;
};

struct changes {
    struct bits seen;
    nanos time[MAX_SIGNALS]; /* when each output last came to match or ceased to, after the write */
};

static void add_response(struct response_times *times, nanos response)
{
    times->fastest = times->histogram.count == 0 ? response : MIN(times->fastest, response);
    histogram_add(&times->histogram, response);
}

static bool take_sample(struct meter *meter, const struct expectation *expected, nanos written_at,
                        struct changes *changes)
{
    struct sample sample;
    if (!rig_wait_until(meter->rig, meter->last.time.begin + POLL_INTERVAL, meter->error) ||
        !rig_read(meter->rig, &sample, meter->error))
        return false;
    /* If the bench was held up between two reads, that time is not counted against the PLC. */
    nanos usual_gap = POLL_INTERVAL + 3 * meter->calibration->pace.read + MILLISECOND;
    nanos seen_at = MIN(sample.time.end, MAX(meter->last.time.begin, written_at) + usual_gap);
    struct bits changed = bits_xor(expectation_failed_by(expected, &sample.outputs),
                                   expectation_failed_by(expected, &meter->last.outputs));
    for (size_t i = 0; bits_any(changed) && i < MAX_SIGNALS; i++) {
        if (bits_get(changed, i))
            changes->time[i] = seen_at - written_at;
    }
    changes->seen = bits_or(changes->seen, changed);
    meter->last = sample;
    return true;
}

/* A wrong output can follow a right one, so the watch goes on, except where timers are running. */
static nanos watch_time(const struct meter *meter, const struct segment *segment)
{
    if (segment->has_holds)
        return 0;
    return MAX(SHORTEST_WATCH, 2 * meter->calibration->all.histogram.max);
}

static bool write_inputs(struct meter *meter, const struct step_shape *shape,
                         struct write_report *written)
{
    struct values inputs = bench_inputs_for(rig_bench(meter->rig), meter->sequence, shape->index);
    if (!rig_wait_until(meter->rig, meter->next_start, meter->error) ||
        !rig_read(meter->rig, &meter->last, meter->error) ||
        !rig_write(meter->rig, &inputs, written, meter->error))
        return false;
    step_final_inputs(meter->sequence, shape->index, &inputs);
    if (shape->ramps)
        rig_start_ramp(meter->rig, step_ramped_inputs(meter->sequence, shape->index), &inputs,
                       shape->step.hold, meter->calibration->pace.step);
    return true;
}

/* How long the outputs need to settle is not known yet, so only a step's last sample is held to it.
 */
static bool check_nevers(struct meter *meter)
{
    const char *broken = NULL;
    return rig_check_nevers(meter->rig, &meter->last, &broken, meter->error) &&
           (!broken ||
            error_set(meter->error, ERROR_BENCH, "at step %zu, what must never happen did: %s",
                      meter->calibration->steps + 1, broken));
}

static bool measure_step(struct meter *meter, const struct segment *segment,
                         const struct step_shape *shape)
{
    struct calibration *calibration = meter->calibration;
    struct write_report written;
    struct changes changes = {0};
    struct bands bands;
    struct expectation expected = step_expectation(meter->sequence, shape->index, &bands);
    nanos patience = MAX(meter->options->patience, shape->step.within);
    if (!write_inputs(meter, shape, &written))
        return false;

    nanos watched = 0;
    do {
        if (!take_sample(meter, &expected, written.time.end, &changes))
            return false;
        watched = meter->last.time.begin - written.time.end;
        calibration->met_wrong_step =
            bits_any(expectation_failed_by(&expected, &meter->last.outputs));
    } while (watched < (calibration->met_wrong_step ? patience : watch_time(meter, segment)));

    /* What changes in a first step is the end of booting, and in a wait the work of the process. */
    bool waits = shape->step.within > 0;
    struct bits measured = waits ? (struct bits){0} : changes.seen;
    for (size_t i = 0; !calibration->met_wrong_step && !shape->is_first && i < MAX_SIGNALS; i++) {
        if (bits_get(measured, i)) {
            add_response(&calibration->outputs[i], changes.time[i]);
            add_response(&calibration->all, changes.time[i]);
        }
    }
    meter->next_start = written.time.end + (waits                ? watched
                                            : segment->has_holds ? shape->watched
                                                                 : 0);
    return watched < rig_bench(meter->rig)->timing.settle || check_nevers(meter);
}

static bool is_over(const struct meter *meter)
{
    return meter->calibration->met_wrong_step ||
           meter->calibration->steps >= meter->options->most_steps;
}

static void show_progress(const struct meter *meter)
{
    g_autofree char *text =
        g_strdup_printf("calibrating: step %zu of %zu", meter->calibration->steps + 1,
                        MIN(meter->options->most_steps, meter->sequence->step_count));
    if (terminal_is_live(stderr))
        terminal_status(text);
}

static bool measure_segment(struct meter *meter, const struct segment *segment)
{
    const struct timing *timing = &rig_bench(meter->rig)->timing;
    struct values inputs = bench_inputs_for(rig_bench(meter->rig), meter->sequence, segment->first);
    struct start start = {0};
    if (!reset_plc(meter->rig, &meter->calibration->pace, &inputs, meter->options->prompt, &start,
                   meter->error))
        return false;
    meter->next_start = 0;
    for (size_t i = segment->first; i < segment->end && !is_over(meter); i++) {
        struct step_shape shape = timeline_shape(meter->sequence, segment, i, timing);
        show_progress(meter);
        if (shape.keeps_inputs && shape.step.within == 0)
            meter->next_start += shape.watched;
        else if (!measure_step(meter, segment, &shape))
            return false;
        meter->calibration->steps += !meter->calibration->met_wrong_step;
    }
    return true;
}

struct calibration *calibration_measure(struct rig *rig, const struct sequence *sequence,
                                        const struct calibration_options *options,
                                        struct error *error)
{
    struct calibration *calibration = g_malloc0(
        sizeof *calibration + sequence_output_count(sequence) * sizeof(struct response_times));
    struct meter meter = {
        .rig = rig,
        .sequence = sequence,
        .options = options,
        .calibration = calibration,
        .error = error,
    };
    bool measured = pace_measure(rig, &calibration->pace, error);
    for (size_t i = 0; measured && i < sequence->segments->len && !is_over(&meter); i++)
        measured = measure_segment(&meter, sequence_segment(sequence, i));
    if (!measured)
        g_clear_pointer(&calibration, g_free);
    return calibration;
}

struct timing calibration_advise(const struct calibration *calibration,
                                 const struct timing *current)
{
    const struct pace *pace = &calibration->pace;
    nanos slowest = calibration->all.histogram.max;
    struct timing timing = *current;
    timing.settle = duration_round_up(slowest + slowest / 4 + 2 * MILLISECOND, MILLISECOND);
    nanos step = pace->write + timing.settle + timing.stable_for + 2 * pace->read;
    timing.period = duration_round_up(step + step / 20 + MILLISECOND, 5 * MILLISECOND);
    timing.grace =
        MAX(DEFAULT_TIMING.grace, duration_round_up(4 * timing.settle, 50 * MILLISECOND));
    /* A timer's output comes through the same cards, and then has to be read. */
    timing.tolerance =
        MAX(current->tolerance,
            duration_round_up(timing.settle + pace->write + 2 * pace->read, 10 * MILLISECOND));
    return timing;
}
