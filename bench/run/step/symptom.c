#include "run/step/symptom.h"

struct symptom symptom_of(const struct sequence *sequence, size_t step,
                          const struct judgement *judgement)
{
    bool has_states = sequence_step_has_state(sequence, step) ||
                      sequence_segment_has_rests(sequence, sequence_segment_of(sequence, step));
    return (struct symptom){
        .outcome = judgement->outcome,
        .remark = judgement->remark,
        .never = judgement->never,
        .step = has_states ? ANY_STEP : (uint32_t)step,
        .differing = judgement->differing,
        .observed = bits_and(judgement->observed.bits, judgement->differing),
    };
}

bool symptom_equal(const struct symptom *a, const struct symptom *b)
{
    return a->outcome == b->outcome && a->remark == b->remark && a->never == b->never &&
           a->step == b->step && bits_equal(a->differing, b->differing) &&
           bits_equal(a->observed, b->observed);
}
