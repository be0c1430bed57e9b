#include "run/record/ledger.h"

#include <string.h>

const char *const PLAYBACK_END_NAMES[] = {"interrupted", "finished", "error",
                                          "link-lost",   "aborted",  NULL};

enum step_mark {
    MARK_RUN = 1,
    MARK_LATE = 2,
    MARK_NOT_RIGHT = 4,
    MARK_FAILED = 8,
};

struct ledger *ledger_new(const struct sequence *sequence, const struct timing *timing)
{
    struct ledger *ledger = g_new0(struct ledger, 1);
    ledger->sequence = sequence;
    ledger->timing = *timing;
    ledger->playbacks = g_array_new(FALSE, TRUE, sizeof(struct playback));
    ledger->findings = g_array_new(FALSE, TRUE, sizeof(struct finding));
    ledger->segments = g_new0(struct segment_tally, sequence->segments->len);
    ledger->step_marks = g_malloc0(sequence->step_count);
    /* Touched now, so that a run's memory does not grow through the night. */
    explicit_bzero(ledger->step_marks, sequence->step_count);
    ledger->shortest_settle = FOREVER;
    ledger->steps_chosen = sequence_chosen_steps(sequence, sequence->step_count);
    observations_init(&ledger->observations, sequence, &ledger->timing);
    return ledger;
}

void ledger_free(struct ledger *ledger)
{
    if (!ledger)
        return;
    g_array_unref(ledger->playbacks);
    g_array_unref(ledger->findings);
    observations_clear(&ledger->observations);
    plant_tally_free(ledger->plant);
    g_free(ledger->segments);
    g_free(ledger->step_marks);
    g_free(ledger);
}

struct playback *ledger_playback(const struct ledger *ledger)
{
    size_t count = ledger->playbacks->len;
    return count == 0 ? NULL : &g_array_index(ledger->playbacks, struct playback, count - 1);
}

bool ledger_doubted_a_start(const struct ledger *ledger, enum remark remark)
{
    return (ledger->start_doubts >> remark) & 1;
}

const struct finding *ledger_finding(const struct ledger *ledger, size_t index)
{
    return &g_array_index(ledger->findings, struct finding, index);
}

static void add_finding(struct ledger *ledger, const struct finding *finding)
{
    for (size_t i = 0; i < ledger->findings->len; i++) {
        struct finding *known = &g_array_index(ledger->findings, struct finding, i);
        if (symptom_equal(&known->symptom, &finding->symptom)) {
            known->count++;
            return;
        }
    }
    size_t *count = finding->fails ? &ledger->failure_count : &ledger->doubt_count;
    if (++*count <= MAX_FINDINGS)
        g_array_append_val(ledger->findings, *finding);
}

static void count_failure(struct ledger *ledger, struct segment_tally *tally, uint32_t step)
{
    if (ledger->attempt_failed)
        return;
    ledger->attempt_failed = true;
    if (tally->failed_attempts++ == 0)
        tally->first_failed_step = step;
    tally->failed_at_different_steps |= step != tally->first_failed_step;
}

static void note_problem(struct ledger *ledger, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    struct segment_tally *tally = &ledger->segments[event->segment];
    struct finding finding = {
        .segment = event->segment,
        .step = event->step,
        .attempt = tally->attempts,
        .count = 1,
        .fails = judgement_fails(judgement, ledger->timing.late_fails),
        .is_timed = !ledger->plant &&
                    (!event->record.wrote || sequence_step(ledger->sequence, event->step).hold > 0),
        .is_detour = event->purpose == STEP_WAY_BACK,
        .symptom = symptom_of(ledger->sequence, event->step, judgement),
        .judgement = *judgement,
        .before = ledger->trail,
        .tolerance = ledger->timing.tolerance,
        .offset = event->record.wrote
                      ? 0
                      : timeline_offset(ledger->sequence, event->step, &ledger->timing),
    };
    add_finding(ledger, &finding);
    ledger->attempt_lost_track |= judgement_loses_track(judgement, ledger->timing.late_fails);
    tally->has_broken_never |= judgement->outcome == OUTCOME_NEVER && finding.fails;
    if (ledger->plant)
        plant_tally_note_finding(ledger->plant, finding.fails);
    ledger->has_broken_never |= tally->has_broken_never;
    ledger->step_marks[event->step] |= finding.fails ? MARK_FAILED : 0;
    /* A timed change that is overdue breaks the hold that it should have ended, too. */
    if (finding.fails && !event->record.wrote && event->step > 0 &&
        (judgement->outcome == OUTCOME_WRONG || judgement->outcome == OUTCOME_LATE))
        ledger->step_marks[event->step - 1] |= MARK_FAILED;
    if (finding.fails)
        count_failure(ledger, tally, event->step);
    else
        tally->has_doubts = true;
}

static void extend_trail(struct trail *trail, const struct event *event)
{
    if (trail->count == TRAIL_LENGTH)
        memmove(trail->steps, trail->steps + 1, --trail->count * sizeof trail->steps[0]);
    trail->steps[trail->count++] =
        (struct trail_step){event->step, event->record.judgement.observed};
}

/* Whether the step did not yet have this mark. */
static bool mark_step(struct ledger *ledger, uint32_t step, enum step_mark mark)
{
    bool is_new = !(ledger->step_marks[step] & mark);
    ledger->step_marks[step] |= mark;
    return is_new;
}

static void add_times(struct ledger *ledger, const struct event *event)
{
    const struct step_record *record = &event->record;
    /* As the log has it, so that a replay comes to the same sum. */
    nanos start = record->start / MICROSECOND * MICROSECOND;
    if (ledger->trail.count > 0)
        ledger->segments[event->segment].duration += MAX(start - ledger->last_start, 0);
    ledger->last_start = start;
    if (!record->wrote)
        return;
    histogram_add(&ledger->lateness, record->lateness);
    bool came_right =
        record->judgement.outcome == OUTCOME_OK || record->judgement.outcome == OUTCOME_LATE;
    /* The first release read the outputs only once they had settled, and logged no more than that.
     */
    nanos response = record->unobserved > 0 || record->answered > 0 ? record->answered
                                                                    : record->judgement.right_at;
    if (came_right && response > 0 && !ledger->plant &&
        !sequence_step_waits(ledger->sequence, event->step))
        histogram_add(&ledger->response, response);
    ledger->overruns += record->overran;
    ledger->longest_skew = MAX(ledger->longest_skew, record->skew);
    ledger->shortest_settle = MIN(ledger->shortest_settle, record->first_read);
}

static void count_step(struct ledger *ledger, const struct event *event)
{
    const struct judgement *judgement = &event->record.judgement;
    ledger->steps_run += mark_step(ledger, event->step, MARK_RUN);
    if (judgement->outcome == OUTCOME_LATE)
        ledger->steps_late += mark_step(ledger, event->step, MARK_LATE);
    if (judgement->outcome != OUTCOME_OK)
        mark_step(ledger, event->step, MARK_NOT_RIGHT);
    ledger->attempt_next = event->step + 1;
    if (judgement_loses_track(judgement, ledger->timing.late_fails))
        ledger->after_failure = ledger->attempt_next;
}

enum verdict ledger_step_verdict(const struct ledger *ledger, size_t step)
{
    size_t segment = sequence_segment_of(ledger->sequence, step);
    const struct segment_tally *tally = &ledger->segments[segment];
    enum verdict of_segment = ledger_segment_verdict(ledger, segment);
    if (ledger->step_marks[step] & MARK_FAILED)
        return of_segment == VERDICT_PASS || tally->failed_attempts == 0 ? VERDICT_INCONCLUSIVE
                                                                         : of_segment;
    if (!(ledger->step_marks[step] & MARK_RUN) || of_segment == VERDICT_ABORTED)
        return VERDICT_ABORTED;
    return ledger->step_marks[step] == MARK_RUN && of_segment != VERDICT_INCONCLUSIVE
               ? VERDICT_PASS
               : VERDICT_INCONCLUSIVE;
}

static void apply_step(struct ledger *ledger, const struct event *event)
{
    enum outcome outcome = event->record.judgement.outcome;
    ledger->retries += event->record.retries;
    if (event->purpose == STEP_REPLAY && outcome != OUTCOME_NEVER)
        return;
    if (event->purpose == STEP_IN_TURN)
        count_step(ledger, event);
    observations_add_step(&ledger->observations, event);
    if (outcome != OUTCOME_OK)
        note_problem(ledger, event);
    add_times(ledger, event);
    extend_trail(&ledger->trail, event);
}

static void put_failures_down_to_slowness(struct ledger *ledger, uint32_t segment)
{
    for (size_t i = 0; i < ledger->findings->len; i++) {
        struct finding *finding = &g_array_index(ledger->findings, struct finding, i);
        if (!finding->fails || finding->segment != segment)
            continue;
        finding->fails = false;
        finding->judgement.remark = finding->symptom.remark = REMARK_TOO_SLOW;
        ledger->failure_count--;
        ledger->excused_count++;
        ledger->doubt_count++;
    }
    struct segment_tally *tally = &ledger->segments[segment];
    tally->failed_attempts = 0;
    tally->failed_at_different_steps = false;
    tally->has_doubts = true;
    ledger->attempt_failed = false;
    ledger->is_too_slow = true;
}

/* Passing the step later does not undo what happened at it. */
static void doubt_interrupted_step(struct ledger *ledger, uint32_t step, enum remark remark)
{
    struct finding finding = {
        .segment = (uint32_t)sequence_segment_of(ledger->sequence, step),
        .step = step,
        .count = 1,
        .is_of_interruption = true,
        .judgement = {.outcome = OUTCOME_UNDECIDED, .remark = remark},
        .before = ledger->trail,
    };
    finding.attempt = ledger->segments[finding.segment].attempts;
    finding.symptom = symptom_of(ledger->sequence, step, &finding.judgement);
    add_finding(ledger, &finding);
    ledger->segments[finding.segment].has_doubts = true;
}

/* The step that the link was last lost in, or failing that the segment's first. */
static uint32_t interrupted_step(const struct ledger *ledger, uint32_t segment)
{
    for (size_t i = ledger->playbacks->len; i-- > 0;) {
        uint32_t step = g_array_index(ledger->playbacks, struct playback, i).step;
        if (step > 0 && sequence_segment_of(ledger->sequence, step - 1) == segment)
            return step - 1;
    }
    return (uint32_t)sequence_segment(ledger->sequence, segment)->first;
}

static void begin_playback(struct ledger *ledger, const struct event *event)
{
    struct playback playback = {.started = event->started.time, .grant = event->started.grant};
    g_array_append_val(ledger->playbacks, playback);
}

void ledger_apply(struct ledger *ledger, const struct event *event)
{
    struct segment_tally *tally = &ledger->segments[event->segment];
    switch (event->kind) {
    case EVENT_STARTED:
        begin_playback(ledger, event);
        break;
    case EVENT_WARMED_UP:
        ledger->pace = event->pace;
        break;
    case EVENT_ATTEMPT:
        tally->attempts++;
        /* Passing slowly is no pass at the timing that was asked for. */
        tally->has_doubts |= ledger->is_too_slow;
        ledger->attempt_failed = false;
        ledger->attempt_lost_track = false;
        ledger->attempt_next = ledger->after_failure = 0;
        if (ledger->plant)
            plant_tally_begin(ledger->plant, event->segment);
        break;
    case EVENT_INITIALISED:
        ledger->trail.count = 0;
        ledger->start_doubts |= 1U << event->doubt;
        break;
    case EVENT_STEP:
        apply_step(ledger, event);
        break;
    case EVENT_ATTEMPT_END:
        tally->passed_attempts += !ledger->attempt_lost_track;
        ledger->attempt_next = 0;
        break;
    case EVENT_SEGMENT_END:
        tally->finished = true;
        break;
    case EVENT_TOO_SLOW:
        put_failures_down_to_slowness(ledger, event->segment);
        break;
    case EVENT_RESTARTED:
        doubt_interrupted_step(ledger, interrupted_step(ledger, event->segment), REMARK_RESTARTED);
        break;
    case EVENT_HAPPENING:
        plant_tally_add(ledger->plant, &event->happening);
        break;
    case EVENT_PAUSED:
        ledger->pauses++;
        ledger->pauses_among_timers += event->doubt != REMARK_NONE;
        break;
    case EVENT_CONTINUED:
    case EVENT_SLOW_REPLAY:
    case EVENT_MANUAL_RESET:
    case EVENT_KIND_COUNT:
        break;
    }
}

static size_t count_links_lost_in(const struct ledger *ledger, uint32_t step)
{
    size_t count = 0;
    for (size_t i = 0; i < ledger->playbacks->len; i++) {
        const struct playback *playback = &g_array_index(ledger->playbacks, struct playback, i);
        count += playback->end == PLAYBACK_LINK_LOST && playback->step == step;
    }
    return count;
}

void ledger_end_playback(struct ledger *ledger, const struct playback *ending)
{
    struct playback *playback = ledger_playback(ledger);
    struct playback beginning = *playback;
    /* A log that met trouble in closing has the same ending twice. */
    ledger->retries += ending->retries - MIN(ending->retries, playback->retries);
    *playback = *ending;
    playback->started = beginning.started;
    playback->grant = beginning.grant;
    if (playback->end == PLAYBACK_LINK_LOST && playback->step > 0 &&
        count_links_lost_in(ledger, playback->step) > 1)
        doubt_interrupted_step(ledger, playback->step - 1, REMARK_LINK_DROPPED);
}

bool ledger_is_finished(const struct ledger *ledger)
{
    const struct playback *playback = ledger_playback(ledger);
    return playback && playback->end == PLAYBACK_FINISHED;
}

static struct resume_point resume_segment(const struct ledger *ledger, size_t segment)
{
    /* A wrong transition may show only some steps later, and a reset would wipe it out unseen. */
    enum {
        STEPS_PLAYED_AGAIN = 50
    };
    const struct playback *playback = ledger_playback(ledger);
    struct resume_point point = {
        .segment = segment,
        .failed_attempts = ledger->segments[segment].failed_attempts,
        .lost_link = playback && playback->end == PLAYBACK_LINK_LOST,
        .is_pace_settled = ledger->is_too_slow || ledger_verdict(ledger) == VERDICT_FAIL,
        .is_too_slow = ledger->is_too_slow,
    };
    size_t next = ledger->attempt_next;
    if (next == 0 || (ledger->attempt_lost_track && !ledger->attempt_failed))
        return point;
    point.step = MAX(next - MIN(next, STEPS_PLAYED_AGAIN), ledger->after_failure);
    point.has_failed = ledger->attempt_failed;
    point.failed_attempts -= point.has_failed;
    if (point.has_failed)
        point.step = MAX(point.step, sequence_segment(ledger->sequence, segment)->first + 1);
    return point;
}

struct resume_point ledger_resume_point(const struct ledger *ledger,
                                        const struct play_options *options)
{
    size_t count = ledger->sequence->segments->len;
    for (size_t i = 0; i < count && !ledger->has_broken_never; i++) {
        const struct segment_tally *tally = &ledger->segments[i];
        if (!tally->finished && !sequence_segment(ledger->sequence, i)->is_left_out)
            return resume_segment(ledger, i);
        if (options->fail_fast && tally->failed_attempts > 0 && tally->passed_attempts == 0)
            break;
    }
    return (struct resume_point){.segment = count};
}

bool ledger_is_complete(const struct ledger *ledger)
{
    return ledger_is_finished(ledger) && ledger->steps_run == ledger->sequence->step_count;
}

enum verdict ledger_segment_verdict(const struct ledger *ledger, size_t segment)
{
    const struct segment_tally *tally = &ledger->segments[segment];
    if (tally->has_broken_never)
        return VERDICT_FAIL;
    if (tally->failed_attempts > 0) {
        /* Failures that wander are what skew between inputs does to a correct PLC. */
        bool may_be_skew = tally->failed_at_different_steps &&
                           sequence_segment(ledger->sequence, segment)->changes_several_inputs;
        return tally->passed_attempts > 0 || may_be_skew ? VERDICT_INCONCLUSIVE : VERDICT_FAIL;
    }
    if (!tally->finished)
        return VERDICT_ABORTED;
    bool is_idle = ledger->plant && plant_tally_idleness(ledger->plant);
    return tally->has_doubts || tally->passed_attempts == 0 || is_idle ? VERDICT_INCONCLUSIVE
                                                                       : VERDICT_PASS;
}

static enum verdict verdict_of_ending(const struct playback *playback)
{
    if (!playback || !playback->is_safe)
        return VERDICT_ERROR;
    if (playback->end == PLAYBACK_FINISHED)
        return VERDICT_PASS;
    return playback->end == PLAYBACK_ABORTED ? VERDICT_ABORTED : VERDICT_ERROR;
}

enum verdict ledger_verdict(const struct ledger *ledger)
{
    enum verdict verdict = verdict_of_ending(ledger_playback(ledger));
    for (size_t i = 0; i < ledger->sequence->segments->len; i++) {
        enum verdict segment = ledger_segment_verdict(ledger, i);
        if (sequence_segment(ledger->sequence, i)->is_left_out)
            continue;
        /* Why a segment was not played is for the ending to say, but it is never a pass. */
        verdict =
            verdict_combine(verdict, segment == VERDICT_ABORTED ? VERDICT_INCONCLUSIVE : segment);
    }
    bool has_played_all = ledger_is_finished(ledger) && ledger->steps_run == ledger->steps_chosen;
    return verdict == VERDICT_PASS && !has_played_all ? VERDICT_ERROR : verdict;
}
