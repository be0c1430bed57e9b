#include "plan/generate/compose.h"

/* How a part stands in the segment that the parts share. */
struct turn {
    bool is_taken;
    nanos quiet_at; /* when its outputs can be checked again, or FOREVER */
};

struct composer {
    const struct generation_options *options;
    const struct part_plan *plans;
    size_t count;
    struct sequence *sequence;
    struct step row;
    bool writes_states;
    struct turn *turns; /* for each part */
    nanos elapsed;      /* the least that the segment has taken so far */
    struct error *error;
};

static void place_outputs(struct step *row, const struct part *part,
                          const struct expectation *outputs)
{
    for (size_t i = 0; i < part->outputs->len; i++) {
        bits_set(&row->expected.values, part_index(part->outputs, i), bits_get(outputs->values, i));
        bits_set(&row->expected.checked, part_index(part->outputs, i),
                 bits_get(outputs->checked, i));
    }
}

static void place(struct step *row, const struct part *part, struct bits inputs,
                  const struct expectation *outputs)
{
    for (size_t i = 0; i < part->inputs->len; i++)
        bits_set(&row->inputs, part_index(part->inputs, i), bits_get(inputs, i));
    place_outputs(row, part, outputs);
}

static void check_quiet_parts_again(struct composer *composer)
{
    for (size_t i = 0; i < composer->count; i++) {
        if (composer->turns[i].quiet_at > composer->elapsed)
            continue;
        place_outputs(&composer->row, composer->plans[i].part, &composer->plans[i].run_out.outputs);
        composer->turns[i].quiet_at = FOREVER;
    }
}

static bool begin_segment(struct composer *composer, const char *name)
{
    composer->row = (struct step){.inputs = composer->options->rest.bits};
    composer->elapsed = 0;
    for (size_t i = 0; i < composer->count; i++) {
        composer->turns[i].quiet_at = FOREVER;
        const struct part_plan *plan = &composer->plans[i];
        place(&composer->row, plan->part, (struct bits){{plan->idle_combination}},
              &plan->idle_outputs);
    }
    return sequence_begin_segment(composer->sequence, name, composer->error);
}

static bool append_steps(struct composer *composer, size_t index, size_t first, size_t end)
{
    const struct part_plan *plan = &composer->plans[index];
    for (size_t i = first; i < end; i++) {
        struct step step = sequence_step(plan->sequence, i);
        g_autofree char *state = composer->writes_states && step.state != NO_TEXT
                                     ? g_strdup_printf("part%zu:%s", index + 1,
                                                       sequence_text(plan->sequence, step.state))
                                     : NULL;
        struct bits inputs_before = composer->row.inputs;
        place(&composer->row, plan->part, step.inputs, &step.expected);
        /* With the same inputs, other expectations would make a timed change. */
        if (!bits_equal(inputs_before, composer->row.inputs))
            check_quiet_parts_again(composer);
        composer->row.hold = step.hold;
        composer->elapsed += step.hold > 0 ? step.hold : composer->options->timing.settle;
        if (!sequence_intern(composer->sequence, state ? state : "", &composer->row.state,
                             composer->error) ||
            !sequence_intern(composer->sequence, sequence_text(plan->sequence, step.note),
                             &composer->row.note, composer->error) ||
            !sequence_append(composer->sequence, &composer->row, composer->error))
            return false;
    }
    return true;
}

/* No timer runs while it idles, or its plan holds for a PLC of any age. */
static bool can_wait_its_turn(const struct composer *composer, size_t index)
{
    return bits_any(composer->plans[index].idle_outputs.checked) ||
           composer->options->oldest == UNKNOWN_AGE;
}

/* After a hold, a row with the same inputs would be a timed change, perhaps from power-up. */
static bool end_hold(struct composer *composer)
{
    if (composer->row.hold == 0)
        return true;
    composer->row.hold = 0;
    composer->row.note = NO_TEXT;
    return sequence_append(composer->sequence, &composer->row, composer->error);
}

static bool take_turn(struct composer *composer, size_t index)
{
    const struct part_plan *plan = &composer->plans[index];
    if (plan->sequence->step_count == 0)
        return true;
    const struct segment *segment = sequence_segment(plan->sequence, 0);
    bool is_opening = composer->sequence->segments->len == 0;
    bool repeats_row = !is_opening && sequence_step(plan->sequence, 0).hold == 0;
    if ((is_opening && !begin_segment(composer, "from-rest")) ||
        (!repeats_row && !end_hold(composer)) ||
        !append_steps(composer, index, repeats_row, segment->end))
        return false;
    composer->turns[index].is_taken = true;
    if (segment->has_holds && plan->run_out.time > 0) {
        place_outputs(&composer->row, plan->part, &(struct expectation){0});
        if (plan->run_out.time != FOREVER)
            composer->turns[index].quiet_at = composer->elapsed + plan->run_out.time;
    }
    return true;
}

/* There is room for one part that cannot wait: at the very start. */
static bool append_shared_segment(struct composer *composer)
{
    for (size_t i = 0; i < composer->count && composer->sequence->step_count == 0; i++) {
        if (!can_wait_its_turn(composer, i) && !take_turn(composer, i))
            return false;
    }
    for (size_t i = 0; i < composer->count; i++) {
        if (can_wait_its_turn(composer, i) && !take_turn(composer, i))
            return false;
    }
    return true;
}

static bool append_own_segments(struct composer *composer, size_t index)
{
    const struct sequence *own = composer->plans[index].sequence;
    for (size_t i = composer->turns[index].is_taken; i < own->segments->len; i++) {
        g_autofree char *name = own->segments->len > 1
                                    ? g_strdup_printf("part%zu-%zu", index + 1, i + 1)
                                    : g_strdup_printf("part%zu", index + 1);
        if (!begin_segment(composer, name) ||
            !append_steps(composer, index, sequence_segment(own, i)->first,
                          sequence_segment(own, i)->end))
            return false;
    }
    return true;
}

struct sequence *compose(const struct program *whole, const struct part_plan *plans, size_t count,
                         const struct generation_options *options, struct error *error)
{
    g_autoptr(Sequence) sequence = sequence_new_for(&whole->signals);
    bool shares = options->from_rest && options->max_segment == 0;
    struct turn *turns = g_new0(struct turn, count + 1);
    struct composer composer = {
        options, plans, count, sequence, .turns = turns, .writes_states = !shares, .error = error};
    bool composed = !shares || append_shared_segment(&composer);
    for (size_t i = 0; composed && i < count; i++)
        composed = append_own_segments(&composer, i);
    g_free(turns);
    return composed ? g_steal_pointer(&sequence) : NULL;
}
