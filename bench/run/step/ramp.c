#include "run/step/ramp.h"

struct ramp ramp_new(struct bits inputs, const struct values *from, const struct values *to,
                     nanos start, nanos hold, const struct timing *timing, nanos answer_time)
{
    nanos interval = timing_ramp_interval(timing);
    return (struct ramp){
        .inputs = inputs,
        .from = *from,
        .to = *to,
        .start = start,
        .interval = interval,
        .last = MAX((hold - MAX(interval, answer_time)) / interval, 1),
        .answer_time = answer_time,
    };
}

int64_t ramp_step_at(const struct ramp *ramp, nanos time)
{
    return CLAMP((time - ramp->start) / ramp->interval, 0, ramp->last);
}

void ramp_apply(const struct ramp *ramp, int64_t step, const struct quantities *numeric,
                struct values *inputs)
{
    double share = (double)step / (double)ramp->last;
    for (size_t i = 0; i < numeric->count; i++) {
        if (bits_get(ramp->inputs, numeric->of[i].signal))
            inputs->numbers[i] = quantity_nearest(
                &numeric->of[i], ramp->from.numbers[i] * (1 - share) + ramp->to.numbers[i] * share);
    }
}
