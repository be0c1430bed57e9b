#include "run/step/judge_parts.h"

#include <string.h>

static struct bits numeric_outputs(const struct judge *judge)
{
    const struct bands *bands = judge->criteria.expected.bands;
    return bands ? bands->numeric : (struct bits){0};
}

void judge_begin(struct judge *judge, const struct criteria *criteria)
{
    /* The response comes last, and most of it need not be cleared at every step. */
    memset(judge, 0, offsetof(struct judge, response));
    judge->criteria = *criteria;
    judge->last_look = criteria->watch_from;
    const struct wait *wait = &criteria->wait;
    response_begin(&judge->response, criteria->waits ? bits_or(wait->steady, wait->switching)
                                                     : criteria->expected.checked);
    if (criteria->before)
        judge_follow(judge, criteria->before);
}

void judge_show(struct judge *judge, const struct sample *sample, struct bits differing)
{
    judge->judgement.observed = sample->outputs;
    judge->judgement.differing = differing;
    judge->judgement.observed_at = sample->time.end;
}

enum judge_reply judge_conclude(struct judge *judge, enum outcome outcome, enum remark remark)
{
    judge->judgement.outcome = outcome;
    judge->judgement.remark = remark;
    return JUDGE_DONE;
}

void judge_follow(struct judge *judge, const struct sample *sample)
{
    if (judge->right_reads > 0 || judge->criteria.has_entry)
        return;
    struct bits wrong = expectation_failed_by(&judge->criteria.expected, &sample->outputs);
    values_take(&judge->wrong_numbers, &sample->outputs, wrong, numeric_outputs(judge));
    response_note(&judge->response, sample->time, wrong);
}

void judge_count_right(struct judge *judge, const struct sample *sample)
{
    if (judge->right_reads++ == 0 && !judge->criteria.has_entry)
        judge->judgement.right_at = sample->time.end;
    if (!judge->seen_wrong)
        judge_show(judge, sample, (struct bits){0});
}

void judge_count_wrong(struct judge *judge, const struct sample *sample, struct bits differing)
{
    judge_show(judge, sample, differing);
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
    struct sample sample = {{time, time}, judge->judgement.observed};
    values_take(&sample.outputs, &judge->wrong_numbers, outputs, numeric_outputs(judge));
    sample.outputs.bits =
        bits_xor(judge->criteria.expected.values, bits_without(outputs, numeric_outputs(judge)));
    judge_show(judge, &sample, outputs);
}

void judge_conclude_right(struct judge *judge)
{
    const struct glitch *glitch = &judge->response.glitch;
    struct bits forbidden = bits_and(glitch->outputs, judge->criteria.glitch_fails);
    if (bits_any(judge->relapsed)) {
        judge_show(judge, &judge->relapse, judge->relapsed);
        judge_conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    } else if (bits_any(forbidden)) {
        show_outputs(judge, forbidden, glitch->until);
        judge_conclude(judge, OUTCOME_GLITCH, REMARK_NONE);
    } else {
        judge_conclude(judge, judge->seen_wrong ? OUTCOME_LATE : OUTCOME_OK, REMARK_NONE);
    }
}

nanos judge_watch_end(const struct judge *judge)
{
    const struct criteria *criteria = &judge->criteria;
    const struct response *response = &judge->response;
    nanos end = criteria->watch_until;
    if (criteria->timed)
        return end;
    if (criteria->waits && !judge->is_confirmed)
        return criteria->wait.over_at;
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
    if (!bits_any(differing) && !bits_any(judgement->moved_early))
        return true;
    struct bits may_move =
        bits_without(judge->criteria.changing_at_exit, judge->response.glitch.outputs);
    may_move =
        bits_without(may_move, expectation_failed_by(&judge->criteria.after, &sample->outputs));
    struct bits moved_back = bits_without(judgement->moved_early, differing);
    if (bits_any(moved_back)) {
        show_outputs(judge, moved_back, judgement->moved_early_at);
        return false;
    }
    if (bits_any(bits_without(differing, may_move))) {
        judge_show(judge, sample, bits_without(differing, may_move));
        return false;
    }
    if (!bits_any(judgement->moved_early))
        judgement->moved_early_at = sample->time.end;
    judgement->moved_early = differing;
    values_take(&judge->wrong_numbers, &sample->outputs, differing, numeric_outputs(judge));
    return true;
}

static enum judge_reply judge_untimed_mismatch(struct judge *judge, const struct sample *sample,
                                               struct bits differing)
{
    const struct criteria *criteria = &judge->criteria;
    bool was_read_again = judge->judgement.reads > 1 || criteria->stable_for == 0;
    judge_count_wrong(judge, sample, differing);
    if (judge->right_reads > 0)
        return judge_conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    if (sample->time.begin >= criteria->grace_end && was_read_again)
        return judge_conclude(judge, OUTCOME_WRONG, REMARK_NONE);
    return JUDGE_MORE;
}

enum judge_reply judge_untimed(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits differing = expectation_failed_by(&criteria->expected, &sample->outputs);
    judge_follow(judge, sample);
    if (judge->is_confirmed) {
        if (!stays_right(judge, sample, differing))
            return judge_conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    } else if (bits_any(differing)) {
        return judge_untimed_mismatch(judge, sample, differing);
    } else {
        judge_count_right(judge, sample);
        judge->is_confirmed =
            criteria->stable_for == 0 ||
            sample->time.begin >= judge->judgement.right_at + criteria->stable_for;
    }
    if (!judge->is_confirmed || sample->time.begin < judge_watch_end(judge))
        return JUDGE_MORE;
    judge_conclude_right(judge);
    return JUDGE_SATISFIED;
}

void judge_unsettled_sample(struct judge *judge, const struct sample *sample)
{
    judge_follow(judge, sample);
}

enum judge_reply judge_sample(struct judge *judge, const struct sample *sample)
{
    struct judgement *judgement = &judge->judgement;
    judgement->reads++;
    bool is_waiting = judge->criteria.waits && !judge->is_confirmed;
    enum judge_reply reply = (judge->criteria.timed ? judge_timed
                              : is_waiting          ? judge_wait
                                                    : judge_untimed)(judge, sample);
    if (reply == JUDGE_MORE)
        return reply;
    /* Outputs that never came to rest are a finding, and need no lesser mention. */
    bool is_mismatch = judgement_is_mismatch(judgement);
    judgement->glitch = is_mismatch ? (struct glitch){0} : judge->response.glitch;
    if (is_mismatch)
        judgement->moved_early = (struct bits){0};
    return reply;
}

enum judge_reply judge_broken_never(struct judge *judge, const struct sample *sample,
                                    const char *never)
{
    judge->judgement = (struct judgement){.never = never, .reads = judge->judgement.reads + 1};
    judge_show(judge, sample, (struct bits){0});
    return judge_conclude(judge, OUTCOME_NEVER, REMARK_NONE);
}
