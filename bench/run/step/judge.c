#include "run/step/judge.h"

#include <string.h>

void judge_begin(struct judge *judge, const struct criteria *criteria)
{
    /* The response comes last, and most of it need not be cleared at every step. */
    memset(judge, 0, offsetof(struct judge, response));
    judge->criteria = *criteria;
    judge->last_look = criteria->watch_from;
    response_begin(&judge->response, criteria->expected.checked, criteria->before);
}

static void show(struct judge *judge, const struct sample *sample, struct bits differing)
{
    judge->judgement.observed = sample->outputs;
    judge->judgement.differing = differing;
    judge->judgement.observed_at = sample->time.end;
}

static enum judge_reply conclude(struct judge *judge, enum outcome outcome, enum remark remark)
{
    judge->judgement.outcome = outcome;
    judge->judgement.remark = remark;
    return JUDGE_DONE;
}

static void follow_response(struct judge *judge, const struct sample *sample)
{
    if (judge->right_reads == 0 && !judge->criteria.has_entry)
        response_note(&judge->response, sample);
}

static void count_right(struct judge *judge, const struct sample *sample)
{
    if (judge->right_reads++ == 0 && !judge->criteria.has_entry)
        judge->judgement.right_at = sample->time.end;
    if (!judge->seen_wrong)
        show(judge, sample, (struct bits){0});
}

static void count_wrong(struct judge *judge, const struct sample *sample, struct bits differing)
{
    show(judge, sample, differing);
    judge->seen_wrong = true;
    if (!bits_any(judge->relapsed)) {
        judge->relapsed = bits_and(differing, judge->was_right);
        judge->relapse = *sample;
    }
    judge->was_right =
        bits_or(judge->was_right, bits_without(judge->criteria.expected.checked, differing));
}

/* Shows these outputs as wrong at that time, and all others as right. */
static void show_outputs(struct judge *judge, struct bits outputs, nanos time)
{
    struct sample sample = {{time, time}, bits_xor(judge->criteria.expected.values, outputs)};
    show(judge, &sample, outputs);
}

/* The outputs have come right and stayed so. What is left to judge is how they got there. */
static void conclude_right(struct judge *judge)
{
    const struct glitch *glitch = &judge->response.glitch;
    struct bits forbidden = bits_and(glitch->outputs, judge->criteria.glitch_fails);
    if (bits_any(judge->relapsed)) {
        show(judge, &judge->relapse, judge->relapsed);
        conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    } else if (bits_any(forbidden)) {
        show_outputs(judge, forbidden, glitch->until);
        conclude(judge, OUTCOME_GLITCH, REMARK_NONE);
    } else {
        conclude(judge, judge->seen_wrong ? OUTCOME_LATE : OUTCOME_OK, REMARK_NONE);
    }
}

nanos judge_watch_end(const struct judge *judge)
{
    const struct criteria *criteria = &judge->criteria;
    const struct response *response = &judge->response;
    nanos end = criteria->watch_until;
    if (criteria->timed)
        return end;
    if (judge->seen_wrong)
        end = MAX(end, criteria->grace_end);
    if (!bits_any(response->glitch.outputs))
        return end;
    return MAX(end, criteria->among_timers ? response->glitch.until + response->widest_pulse
                                           : criteria->rest_until);
}

/* An output may move once more, to what the next step expects. Returns whether that is all. */
static bool stays_right(struct judge *judge, const struct sample *sample, struct bits differing)
{
    struct judgement *judgement = &judge->judgement;
    struct bits may_move =
        bits_without(judge->criteria.changing_at_exit, judge->response.glitch.outputs);
    struct bits moved_back = bits_without(judgement->moved_early, differing);
    if (bits_any(moved_back)) {
        show_outputs(judge, moved_back, judgement->moved_early_at);
        return false;
    }
    if (bits_any(bits_without(differing, may_move))) {
        show(judge, sample, bits_without(differing, may_move));
        return false;
    }
    if (!bits_any(judgement->moved_early))
        judgement->moved_early_at = sample->time.end;
    judgement->moved_early = differing;
    return true;
}

static enum judge_reply judge_untimed_mismatch(struct judge *judge, const struct sample *sample,
                                               struct bits differing)
{
    const struct criteria *criteria = &judge->criteria;
    bool was_read_again = judge->judgement.reads > 1 || criteria->stable_for == 0;
    count_wrong(judge, sample, differing);
    if (judge->right_reads > 0)
        return conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    if (sample->time.begin >= criteria->grace_end && was_read_again)
        return conclude(judge, OUTCOME_WRONG, REMARK_NONE);
    return JUDGE_MORE;
}

static enum judge_reply judge_untimed(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits differing = expectation_mismatch(&criteria->expected, sample->outputs);
    follow_response(judge, sample);
    if (judge->is_confirmed) {
        if (!stays_right(judge, sample, differing))
            return conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    } else if (bits_any(differing)) {
        return judge_untimed_mismatch(judge, sample, differing);
    } else {
        count_right(judge, sample);
        judge->is_confirmed =
            criteria->stable_for == 0 ||
            sample->time.begin >= judge->judgement.right_at + criteria->stable_for;
    }
    if (!judge->is_confirmed || sample->time.begin < judge_watch_end(judge))
        return JUDGE_MORE;
    conclude_right(judge);
    return JUDGE_SATISFIED;
}

/* The outputs that are checked on both sides of the entry boundary, and differ. */
static struct bits changing_at_entry(const struct criteria *criteria)
{
    return bits_and(expectation_mismatch(&criteria->expected, criteria->entry.before.values),
                    criteria->entry.before.checked);
}

/* Inside the window an output that changes may be old or new, but may not go back. */
static enum judge_reply judge_in_window(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits changing = changing_at_entry(criteria);
    struct bits steady = bits_without(criteria->entry.before.checked, changing);
    struct bits differing = expectation_mismatch(&criteria->expected, sample->outputs);
    struct bits at_fault = bits_and(differing, bits_or(steady, judge->seen_new));
    if (bits_any(at_fault)) {
        show(judge, sample, at_fault);
        return conclude(judge, OUTCOME_UNSTABLE,
                        sample->time.end > criteria->surely_until ? REMARK_BENCH_DELAYED
                                                                  : REMARK_NONE);
    }

    struct bits arrived = bits_without(changing, differing);
    if (!bits_equal(arrived, judge->seen_new))
        judge->judgement.right_at = sample->time.end;
    judge->seen_new = arrived;
    if (sample->time.begin >= criteria->entry.opens)
        judge->seen_old = bits_or(judge->seen_old, bits_and(changing, differing));
    if (sample->time.end <= criteria->entry.surely_open_until)
        judge->seen_new_in_time =
            bits_or(judge->seen_new_in_time, bits_without(criteria->expected.checked, differing));
    return JUDGE_MORE;
}

static enum remark explain_mismatch(const struct judge *judge, const struct sample *sample,
                                    struct bits differing)
{
    const struct criteria *criteria = &judge->criteria;
    bool was_right = judge->right_reads > 0;
    if (sample->time.end > criteria->surely_until &&
        (was_right || judge->has_gap || (criteria->has_exit && !judge->seen_wrong_in_time)))
        return REMARK_BENCH_DELAYED;
    if (was_right)
        return bits_any(bits_without(differing, criteria->changing_at_exit)) ? REMARK_NONE
                                                                             : REMARK_EARLY;
    bool still_old =
        criteria->has_entry &&
        bits_any(bits_without(bits_and(differing, changing_at_entry(criteria)), judge->seen_new));
    return still_old ? REMARK_OVERDUE : REMARK_NONE;
}

static enum judge_reply judge_timed_mismatch(struct judge *judge, const struct sample *sample,
                                             struct bits differing)
{
    const struct criteria *criteria = &judge->criteria;
    bool was_right = judge->right_reads > 0 || bits_any(bits_and(differing, judge->seen_new));
    enum remark remark = explain_mismatch(judge, sample, differing);
    count_wrong(judge, sample, differing);
    judge->seen_wrong_in_time |= sample->time.end <= criteria->surely_until;
    if (was_right)
        return conclude(judge, OUTCOME_UNSTABLE, remark);
    /* Grace is for answering a change of inputs; a boundary has its tolerance instead. */
    if (criteria->has_entry || sample->time.begin >= criteria->grace_end)
        return conclude(judge, OUTCOME_WRONG, remark);
    return JUDGE_MORE;
}

static bool entry_was_seen(const struct judge *judge)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits changing = changing_at_entry(criteria);
    struct bits newly_checked =
        bits_without(criteria->expected.checked, criteria->entry.before.checked);
    return !bits_any(bits_without(changing, judge->seen_old)) &&
           !bits_any(bits_without(bits_or(changing, newly_checked), judge->seen_new_in_time));
}

static enum judge_reply conclude_timed(struct judge *judge)
{
    if (judge->right_reads == 0 && judge->seen_wrong) {
        bool is_sure = !judge->has_gap && judge->seen_wrong_in_time;
        return conclude(judge, OUTCOME_WRONG, is_sure ? REMARK_NONE : REMARK_BENCH_DELAYED);
    }
    conclude_right(judge);
    if (judge->judgement.outcome != OUTCOME_OK)
        return JUDGE_DONE;
    if (judge->criteria.has_entry && !entry_was_seen(judge))
        return conclude(judge, OUTCOME_UNDECIDED, REMARK_BOUNDARY_UNSEEN);
    if (judge->right_reads == 0 || judge->has_gap)
        return conclude(judge, OUTCOME_UNDECIDED, REMARK_UNWATCHED);
    return JUDGE_DONE;
}

static enum judge_reply judge_timed(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    judge->has_gap |= sample->time.end - judge->last_look > criteria->longest_gap;
    /* Outputs that are merely slow may still arrive inside the exit window, and are then late. */
    bool still_awaited =
        judge->seen_wrong && judge->right_reads == 0 && sample->time.end <= criteria->exit_closes;
    if (criteria->has_exit && sample->time.end > criteria->watch_until && !still_awaited) {
        conclude_timed(judge);
        return JUDGE_DONE_PASS_ON;
    }
    judge->last_look = sample->time.begin;
    follow_response(judge, sample);
    if (criteria->has_entry && sample->time.begin <= criteria->entry.closes)
        return judge_in_window(judge, sample);

    struct bits differing = expectation_mismatch(&criteria->expected, sample->outputs);
    if (bits_any(differing))
        return judge_timed_mismatch(judge, sample, differing);
    count_right(judge, sample);
    if (criteria->has_exit || sample->time.end < criteria->watch_until)
        return JUDGE_MORE;
    return conclude_timed(judge);
}

void judge_unsettled_sample(struct judge *judge, const struct sample *sample)
{
    follow_response(judge, sample);
}

enum judge_reply judge_sample(struct judge *judge, const struct sample *sample)
{
    struct judgement *judgement = &judge->judgement;
    judgement->reads++;
    enum judge_reply reply =
        judge->criteria.timed ? judge_timed(judge, sample) : judge_untimed(judge, sample);
    if (reply == JUDGE_MORE)
        return reply;
    /* Outputs that never came to rest are a finding, and need no lesser mention. */
    bool is_mismatch = judgement_is_mismatch(judgement);
    judgement->glitch = is_mismatch ? (struct glitch){0} : judge->response.glitch;
    if (is_mismatch)
        judgement->moved_early = (struct bits){0};
    return reply;
}
