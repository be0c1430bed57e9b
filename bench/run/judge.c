#include "run/judge.h"

struct judge judge_begin(const struct criteria *criteria)
{
    return (struct judge){.criteria = *criteria, .last_look = criteria->watch_from};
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

static void count_right(struct judge *judge, const struct sample *sample)
{
    if (judge->right_reads++ == 0 && !judge->criteria.has_entry)
        judge->judgement.right_at = sample->time.end;
    if (!judge->seen_wrong)
        show(judge, sample, (struct bits){0});
}

static enum judge_reply judge_untimed(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits differing = expectation_mismatch(&criteria->expected, sample->outputs);
    bool grace_is_over = sample->time.begin >= criteria->grace_end;

    if (bits_any(differing)) {
        show(judge, sample, differing);
        judge->seen_wrong = true;
        if (judge->right_reads > 0)
            return conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
        if (grace_is_over && judge->judgement.reads >= criteria->confirmations)
            return conclude(judge, OUTCOME_WRONG, REMARK_NONE);
        return JUDGE_MORE;
    }
    count_right(judge, sample);
    bool watched_enough =
        judge->seen_wrong ? grace_is_over : sample->time.begin >= criteria->watch_until;
    if (!watched_enough || judge->right_reads < criteria->confirmations)
        return JUDGE_MORE;
    return conclude(judge, judge->seen_wrong ? OUTCOME_LATE : OUTCOME_OK, REMARK_NONE);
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
    show(judge, sample, differing);
    judge->seen_wrong = true;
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
    if (judge->seen_wrong)
        return conclude(judge, OUTCOME_LATE, REMARK_NONE);
    if (judge->criteria.has_entry && !entry_was_seen(judge))
        return conclude(judge, OUTCOME_UNDECIDED, REMARK_BOUNDARY_UNSEEN);
    if (judge->right_reads == 0 || judge->has_gap)
        return conclude(judge, OUTCOME_UNDECIDED, REMARK_UNWATCHED);
    return conclude(judge, OUTCOME_OK, REMARK_NONE);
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

enum judge_reply judge_sample(struct judge *judge, const struct sample *sample)
{
    judge->judgement.reads++;
    return judge->criteria.timed ? judge_timed(judge, sample) : judge_untimed(judge, sample);
}
