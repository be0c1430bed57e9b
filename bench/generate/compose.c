#include "generate/compose.h"

struct composer {
    const struct part_plan *plans;
    size_t count;
    struct sequence *sequence;
    struct step row;
    bool writes_states;
    struct error *error;
};

static void place(struct step *row, const struct part *part, struct bits inputs,
                  const struct expectation *outputs)
{
    for (size_t i = 0; i < part->inputs->len; i++)
        bits_set(&row->inputs, part_index(part->inputs, i), bits_get(inputs, i));
    for (size_t i = 0; i < part->outputs->len; i++) {
        bits_set(&row->expected.values, part_index(part->outputs, i), bits_get(outputs->values, i));
        bits_set(&row->expected.checked, part_index(part->outputs, i),
                 bits_get(outputs->checked, i));
    }
}

static bool begin_segment(struct composer *composer, const char *name, struct bits rest)
{
    composer->row = (struct step){.inputs = rest};
    for (size_t i = 0; i < composer->count; i++) {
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
        g_autofree char *state = composer->writes_states
                                     ? g_strdup_printf("part%zu:%s", index + 1,
                                                       sequence_text(plan->sequence, step.state))
                                     : NULL;
        place(&composer->row, plan->part, step.inputs, &step.expected);
        composer->row.hold = step.hold;
        if (!sequence_intern(composer->sequence, state ? state : "", &composer->row.state,
                             composer->error) ||
            !sequence_intern(composer->sequence, sequence_text(plan->sequence, step.note),
                             &composer->row.note, composer->error) ||
            !sequence_append(composer->sequence, &composer->row, composer->error))
            return false;
    }
    return true;
}

/* Whether its first segment can wait its turn: no timer runs while it idles, or as that segment
 * begins. */
static bool can_share_segment(const struct part_plan *plan)
{
    return plan->sequence->step_count > 0 && bits_any(plan->idle_outputs.checked);
}

static bool append_shared_segment(struct composer *composer, struct bits rest)
{
    for (size_t i = 0; i < composer->count; i++) {
        const struct part_plan *plan = &composer->plans[i];
        if (!can_share_segment(plan))
            continue;
        const struct segment *segment = sequence_segment(plan->sequence, 0);
        bool is_opening = composer->sequence->segments->len == 0;
        bool repeats_row = !is_opening && sequence_step(plan->sequence, 0).hold == 0;
        if ((is_opening && !begin_segment(composer, "from-rest", rest)) ||
            !append_steps(composer, i, repeats_row, segment->end))
            return false;
        /* Its timers may still be running. */
        if (segment->has_holds)
            place(&composer->row, plan->part,
                  sequence_step(plan->sequence, segment->end - 1).inputs, &(struct expectation){0});
    }
    return true;
}

static bool append_own_segments(struct composer *composer, size_t index, size_t first,
                                struct bits rest)
{
    const struct sequence *own = composer->plans[index].sequence;
    for (size_t i = first; i < own->segments->len; i++) {
        g_autofree char *name = own->segments->len > 1
                                    ? g_strdup_printf("part%zu-%zu", index + 1, i + 1)
                                    : g_strdup_printf("part%zu", index + 1);
        if (!begin_segment(composer, name, rest) ||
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
    struct composer composer = {plans, count, sequence,
                                .writes_states = whole->timers->len == 0 && !shares,
                                .error = error};
    bool composed = !shares || append_shared_segment(&composer, options->rest);
    for (size_t i = 0; composed && i < count; i++)
        composed = append_own_segments(&composer, i, shares && can_share_segment(&plans[i]),
                                       options->rest);
    return composed ? g_steal_pointer(&sequence) : NULL;
}
