/* Judges a step that has a hold, or that starts at a boundary. */
#include "run/step/judge_parts.h"

/* The outputs that are checked on both sides of the entry boundary, and differ. */
static struct bits changing_at_entry(const struct criteria *criteria)
{
    return expectation_conflicts(&criteria->expected, &criteria->entry.before);
}

/* A state's number may pass through another on its way, as it may after a write. */
static struct bits lasting_strays(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits strays =
        expectation_strays(&criteria->entry.before, &criteria->expected, &sample->outputs);
    struct bits on_their_way = bits_and(strays, changing_at_entry(criteria));
    if (bits_any(on_their_way) && !judge->has_strayed)
        judge->may_stray_until = sample->time.end + criteria->entry.settle;
    judge->has_strayed |= bits_any(on_their_way);
    return sample->time.begin <= judge->may_stray_until ? bits_without(strays, on_their_way)
                                                        : strays;
}

/* Inside the window an output that changes may be old, new or between, but may not go back. */
static enum judge_reply judge_in_window(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits changing = changing_at_entry(criteria);
    struct bits strays = lasting_strays(judge, sample);
    struct bits differing = expectation_failed_by(&criteria->expected, &sample->outputs);
    struct bits at_fault = bits_and(differing, bits_or(strays, judge->seen_new));
    if (bits_any(at_fault)) {
        judge_show(judge, sample, at_fault);
        return judge_conclude(judge, OUTCOME_UNSTABLE,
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
    judge_count_wrong(judge, sample, differing);
    judge->seen_wrong_in_time |= sample->time.end <= criteria->surely_until;
    if (was_right)
        return judge_conclude(judge, OUTCOME_UNSTABLE, remark);
    /* Grace is for answering a change of inputs; a boundary has its tolerance instead. */
    if (criteria->has_entry || sample->time.begin >= criteria->grace_end)
        return judge_conclude(judge, OUTCOME_WRONG, remark);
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
        return judge_conclude(judge, OUTCOME_WRONG, is_sure ? REMARK_NONE : REMARK_BENCH_DELAYED);
    }
    judge_conclude_right(judge);
    if (judge->judgement.outcome != OUTCOME_OK)
        return JUDGE_DONE;
    if (judge->criteria.has_entry && !entry_was_seen(judge))
        return judge_conclude(judge, OUTCOME_UNDECIDED, REMARK_BOUNDARY_UNSEEN);
    if (judge->right_reads == 0 || judge->has_gap)
        return judge_conclude(judge, OUTCOME_UNDECIDED, REMARK_UNWATCHED);
    return JUDGE_DONE;
}

enum judge_reply judge_timed(struct judge *judge, const struct sample *sample)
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
    judge_follow(judge, sample);
    if (criteria->has_entry && sample->time.begin <= criteria->entry.closes)
        return judge_in_window(judge, sample);

    struct bits differing = expectation_failed_by(&criteria->expected, &sample->outputs);
    if (bits_any(differing))
        return judge_timed_mismatch(judge, sample, differing);
    judge_count_right(judge, sample);
    if (criteria->has_exit || sample->time.end < criteria->watch_until)
        return JUDGE_MORE;
    return conclude_timed(judge);
}
