#include "run/step/symptom.h"

struct symptom symptom_of(const struct sequence *sequence, size_t step,
                          const struct judgement *judgement)
{
    bool is_related = sequence_step(sequence, step).state != NO_TEXT &&
                      !sequence_segment(sequence, sequence_segment_of(sequence, step))->has_holds;
    return (struct symptom){
        .outcome = judgement->outcome,
        .remark = judgement->remark,
        .step = is_related ? ANY_STEP : (uint32_t)step,
        .differing = judgement->differing,
        .observed = bits_and(judgement->observed, judgement->differing),
    };
}

bool symptom_equal(const struct symptom *a, const struct symptom *b)
{
    return a->outcome == b->outcome && a->remark == b->remark && a->step == b->step &&
           bits_equal(a->differing, b->differing) && bits_equal(a->observed, b->observed);
}
