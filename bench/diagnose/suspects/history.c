#include "diagnose/suspects/history.h"

#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/recital.h"
#include "run/record/log_read.h"

/* How far a PLC's timer may be from a mutant's, and still be taken for the same. */
#define LEEWAY (12 * MILLISECOND)

enum {
    MOST_FAILURES_OF_A_FINDING = 12,
    MOST_FAILURES = 400,
};

struct reader {
    const struct ledger *ledger;
    struct history *history;
    struct recital recital;
    unsigned *kept; /* for each finding */
    bool is_start;
    uint32_t start;
    nanos written_at;
    nanos began; /* when the first step since the initialisation was played */
};

static size_t finding_of(const struct ledger *ledger, const struct event *event)
{
    struct symptom symptom = symptom_of(ledger->sequence, event->step, &event->record.judgement);
    size_t index = 0;
    while (index < ledger->findings->len &&
           !symptom_equal(&ledger_finding(ledger, index)->symptom, &symptom))
        index++;
    return index;
}

static void note_failure(struct reader *reader, const struct event *event,
                         const struct stretch *stretch)
{
    const struct judgement *judgement = &event->record.judgement;
    struct history *history = reader->history;
    size_t finding = finding_of(reader->ledger, event);
    if (finding == reader->ledger->findings->len ||
        !ledger_finding(reader->ledger, finding)->fails || !judgement_is_mismatch(judgement) ||
        reader->kept[finding] >=
            (history->failures->len < MOST_FAILURES ? MOST_FAILURES_OF_A_FINDING : 1))
        return;
    struct failure failure = {finding,
                              reader->start,
                              (uint32_t)history->trace->stretches.count,
                              stretch->outputs,
                              recital_observed(&reader->recital, event->step, &judgement->observed),
                              reader->written_at + judgement->observed_at,
                              judgement->outcome == OUTCOME_UNSTABLE,
                              .is_of_time = stretch->kind == STRETCH_STAY ||
                                            judgement->outcome == OUTCOME_UNSTABLE};
    struct bits wrong = trace_differing(history->trace, failure.expected, failure.observed);
    failure.missed =
        trace_unchecking(history->trace, failure.expected,
                         bits_without(trace_checked(history->trace, failure.expected), wrong));
    if (failure.was_right_first && event->record.unobserved > 0)
        failure.right_at =
            failure.observed_at - event->record.unobserved - history->trace->timing.tolerance / 2;
    reader->kept[finding]++;
    g_array_append_val(history->failures, failure);
}

static void read_event(void *context, const struct event *event)
{
    struct reader *reader = context;
    struct trace *trace = reader->history->trace;
    reader->is_start |= event->kind == EVENT_INITIALISED;
    if (event->kind != EVENT_STEP || event->purpose == STEP_REPLAY ||
        (trace->stretches.count == 0 && !reader->is_start))
        return;
    reader->start = reader->is_start ? (uint32_t)trace->stretches.count : reader->start;
    reader->began = reader->is_start ? event->record.start : reader->began;
    /* A step that was prolonged has put off those after it, while the timers ran on. */
    if (event->record.wrote)
        reader->recital.now = event->record.start - reader->began;
    struct stretch stretch = recital_next(&reader->recital, event->step, reader->is_start);
    const struct judgement *judgement = &event->record.judgement;
    reader->is_start = false;
    reader->written_at = stretch.kind == STRETCH_STAY ? reader->written_at : stretch.begin;
    if (!reader->recital.has_lost_time &&
        judgement_fails(judgement, reader->ledger->timing.late_fails))
        note_failure(reader, event, &stretch);
    if (judgement->outcome != OUTCOME_OK)
        stretch.outputs = 0;
    reader->recital.has_lost_time |=
        judgement_loses_track(judgement, reader->ledger->timing.late_fails);
    trace_append(trace, &stretch);
}

struct history *history_read(const struct record *record, const struct program *specification,
                             struct error *error)
{
    g_autoptr(History) history = g_new(struct history, 1);
    *history = (struct history){trace_new(&specification->signals, &record->bench->timing),
                                g_array_new(FALSE, FALSE, sizeof(struct failure))};
    g_autofree unsigned *kept = g_new0(unsigned, record->ledger->findings->len + 1);
    struct reader reader = {record->ledger, history,
                            recital_begin(history->trace, record->sequence), .kept = kept};
    struct values safe = bench_safe_inputs(record->bench);
    off_t size = 0;
    reader.recital.rest =
        signals_translate_inputs(&safe, &record->bench->signals, &specification->signals);
    if (!log_read(record, (struct log_visitor){.event = read_event, .context = &reader}, &size,
                  error))
        return NULL;
    if (!history->trace->is_exhausted)
        return g_steal_pointer(&history);
    *error = history->trace->exhaustion;
    return NULL;
}

void history_free(struct history *history)
{
    if (!history)
        return;
    trace_free(history->trace);
    g_array_unref(history->failures);
    g_free(history);
}

static uint64_t lanes_showing(struct follower *follower, nanos time, uint32_t outputs)
{
    follower_wait(follower, time);
    return follower->batch->live & ~follower_mismatches(follower, outputs);
}

/* Outputs that were right and then wrong may also be those of a program that never comes to rest.
 */
uint64_t history_lanes_alike(const struct failure *failure, struct follower *follower)
{
    struct stretch stretch = *trace_stretch(follower->trace, failure->stretch);
    stretch.outputs = failure->expected;
    uint64_t restless = follower_begin(follower, &stretch);
    nanos soonest = MAX(failure->observed_at - LEEWAY, stretch.begin);
    uint64_t fitting = failure->was_right_first && stretch.kind != STRETCH_STAY
                           ? lanes_showing(follower, stretch.begin, failure->expected)
                           : ALL_LANES;
    bool is_pinned = failure->right_at > stretch.checked_from && failure->right_at < soonest;
    if (is_pinned)
        fitting &= lanes_showing(follower, failure->right_at, failure->expected);
    uint64_t alike = lanes_showing(follower, soonest, failure->observed);
    alike |= lanes_showing(follower, failure->observed_at, failure->observed);
    alike |= lanes_showing(follower, failure->observed_at + LEEWAY, failure->observed);
    /* What was seen at the very moment of a change may have lasted only a scan. */
    if (is_pinned)
        alike |= follower_mismatches(follower, failure->missed);
    return (alike & fitting) | (failure->was_right_first ? restless : 0);
}

bool history_replay(const struct history *history, const struct failure *failure,
                    struct batch *batch)
{
    struct follower follower = {.batch = batch, .trace = history->trace, .wanted = 1};
    batch_set_faults(batch, NULL, 0);
    for (size_t at = failure->start; at <= failure->stretch; at++) {
        struct stretch unchecked = *trace_stretch(history->trace, at);
        unchecked.outputs = 0;
        follower_begin(&follower, &unchecked);
    }
    bool is_alike = lanes_showing(&follower, failure->observed_at, failure->observed) != 0;
    batch_set_time(batch, MAX(failure->observed_at, batch->now));
    return is_alike;
}
