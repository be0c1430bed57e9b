/* Judges a step with `within`, until its outputs are right and steady. */
#include "run/step/judge_parts.h"

/* A number may swing through its band before it comes to rest there. A Boolean may not. */
static enum judge_reply judge_not_yet(struct judge *judge, const struct sample *sample,
                                      struct bits differing)
{
    const struct wait *wait = &judge->criteria.wait;
    struct bits at_fault = bits_and(differing, bits_or(wait->steady, judge->was_right));
    if (bits_any(at_fault)) {
        judge_show(judge, sample, at_fault);
        return judge_conclude(judge, OUTCOME_UNSTABLE, REMARK_NONE);
    }
    judge_show(judge, sample, differing);
    judge->right_reads = 0;
    judge->judgement.right_at = 0;
    judge->last_awaited = sample->time.begin;
    return sample->time.begin >= wait->over_at ? judge_conclude(judge, OUTCOME_WRONG, REMARK_LIMIT)
                                               : JUDGE_MORE;
}

enum judge_reply judge_wait(struct judge *judge, const struct sample *sample)
{
    const struct criteria *criteria = &judge->criteria;
    struct bits differing = expectation_failed_by(&criteria->expected, &sample->outputs);
    judge_follow(judge, sample);
    judge->was_right = bits_or(judge->was_right, bits_without(criteria->wait.switching, differing));
    if (bits_any(differing))
        return judge_not_yet(judge, sample, differing);
    judge_count_right(judge, sample);
    nanos right_at = judge->judgement.right_at;
    if (criteria->stable_for > 0 && sample->time.begin < right_at + criteria->stable_for)
        return JUDGE_MORE;
    if (right_at > criteria->wait.surely_in_time_until)
        return judge_conclude(judge, OUTCOME_UNDECIDED, REMARK_LIMIT_UNSEEN);
    judge->is_confirmed = true;
    return judge_untimed(judge, sample);
}
