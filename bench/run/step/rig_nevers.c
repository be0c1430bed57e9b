/* The bench's `never`s, and what the signals were at a finding. */
#include "run/step/rig_parts.h"

static struct values inputs_at(const struct rig *rig, nanos time)
{
    struct values inputs = rig->levels.inputs;
    if (bits_any(rig->ramp.inputs))
        ramp_apply(&rig->ramp, MIN(ramp_step_at(&rig->ramp, time), rig->ramp_step),
                   &rig->bench->signals.numeric_inputs, &inputs);
    return inputs;
}

/* On a ramp, the PLC is given its time to answer each new value. */
static const char *find_broken_never(struct rig *rig, const struct sample *sample)
{
    const char *broken = nevers_find_broken(rig->nevers, &rig->levels.inputs, &sample->outputs);
    if (!broken || !bits_any(rig->ramp.inputs))
        return broken;
    struct values settled =
        inputs_at(rig, sample->time.begin - rig->ramp.answer_time - rig->ramp_delay);
    return nevers_find_broken(rig->nevers, &settled, &sample->outputs) ? broken : NULL;
}

static bool reads_in_parts(const struct rig *rig)
{
    const struct device *first = bench_find_point(rig->bench, POINT_OUTPUT, 0)->device;
    for (size_t i = 0; i < rig->bench->points->len; i++) {
        const struct point *point = bench_point(rig->bench, i);
        if (point->role == POINT_OUTPUT && point->device != first)
            return true;
    }
    return rig->members[first->index].driver->reads_in_parts;
}

/* One output read before a changeover, and another after it, would seem to be on together. */
bool rig_check_nevers(struct rig *rig, const struct sample *sample, const char **broken,
                      struct error *error)
{
    struct sample again;
    *broken = rig->nevers ? find_broken_never(rig, sample) : NULL;
    if (!*broken || !reads_in_parts(rig))
        return true;
    if (!rig_read(rig, &again, error))
        return false;
    *broken = find_broken_never(rig, &again);
    return true;
}

const char *rig_describe_moment(const struct rig *rig, const char *broken, nanos time,
                                const struct values *outputs)
{
    const struct signals *signals = &rig->bench->signals;
    struct named_signals named = broken ? nevers_signals_of(rig->nevers, broken)
                                        : (struct named_signals){.inputs = rig->ramp.inputs};
    struct values inputs = inputs_at(rig, time);
    g_autofree char *text =
        signals_describe(signals, &inputs, named.inputs, outputs, named.outputs);
    return g_intern_string(text);
}
