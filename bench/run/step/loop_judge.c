/* Judges a plant's properties, as a live loop goes round. */
#include "run/step/loop_parts.h"

#include "base/texts.h"
#include "sequence/timeline.h"

bool loop_has_lost_track(const struct live_loop *loop)
{
    return judgement_loses_track(&loop->record->judgement, loop->stepper->timing->late_fails);
}

static const char *describe_moment(const struct live_loop *loop, const struct property *property)
{
    enum {
        LONGEST = 4000 /* characters; it goes into the log */
    };
    const struct plant *plant = loop->machine.plant;
    g_autoptr(GPtrArray) parts = texts_new();
    for (size_t i = 0; i < plant->automata->len; i++)
        texts_add(parts, "%s.%s", plant_automaton(plant, i)->name,
                  plant_state_name(plant, i, sequencer_state(loop->machine.sequencer, i)));
    for (size_t i = 0; i < plant->variables->len; i++)
        texts_add(parts, "%s = %s", plant_variable(plant, i)->name,
                  number_typed(sequencer_variable(loop->machine.sequencer, i)).text);
    if (bits_any(bits_or(property->outputs, loop->sample.outputs.bits)))
        g_ptr_array_add(parts,
                        signals_describe(plant_signals(plant), NULL, (struct bits){0},
                                         &loop->sample.outputs,
                                         bits_or(property->outputs, loop->sample.outputs.bits)));
    g_autofree char *text = texts_join(parts, ", ");
    if (g_utf8_strlen(text, -1) > LONGEST)
        *g_utf8_offset_to_pointer(text, LONGEST) = '\0';
    return g_intern_string(text);
}

/* A step has one finding: its first, unless a worse one follows. */
static void find(struct live_loop *loop, size_t index, struct judgement found)
{
    const struct property *property = plant_property(loop->machine.plant, index);
    struct judgement *judgement = &loop->record->judgement;
    if (loop_has_lost_track(loop) ||
        (judgement->outcome != OUTCOME_OK &&
         !judgement_loses_track(&found, loop->stepper->timing->late_fails)))
        return;
    found.never = property->text;
    found.moment = describe_moment(loop, property);
    found.reads = judgement->reads;
    found.observed = judgement->observed;
    *judgement = found;
    loop_report(loop, (struct happening){
                          HAPPENING_VIOLATED, (uint32_t)index,
                          loop_clock_at(&loop->clock, rig_now(loop->stepper->rig)).plant, 0});
}

static void report_each(struct live_loop *loop, enum happening_kind kind, struct bits properties,
                        struct loop_time now)
{
    while (bits_any(properties)) {
        size_t index = bits_take_lowest(&properties);
        nanos took = kind == HAPPENING_ANSWERED ? now.plant - loop->calls.since[index].plant : 0;
        loop_report(loop, (struct happening){kind, (uint32_t)index, now.plant,
                                             (double)(nanos)(took / MICROSECOND)});
    }
}

static void find_first(struct live_loop *loop, struct bits properties, struct judgement found,
                       struct loop_time now)
{
    if (!bits_any(properties))
        return;
    size_t index = bits_take_lowest(&properties);
    found.observed_at = now.plant - loop->calls.since[index].plant;
    find(loop, index, found);
}

static struct truths look(struct live_loop *loop)
{
    return sequencer_judge(loop->machine.sequencer, &loop->stepper->inputs, &loop->sample.outputs);
}

static void follow_calls(struct live_loop *loop, const struct truths *truths,
                         struct loop_time cause, struct loop_time now)
{
    struct call_news news = calls_look(&loop->calls, truths, cause, now);
    report_each(loop, HAPPENING_CALLED, news.called, now);
    report_each(loop, HAPPENING_ANSWERED, news.answered, now);
    report_each(loop, HAPPENING_UNTIMED, news.untimed, now);
    report_each(loop, HAPPENING_REACHED, news.reached, now);
    find_first(loop, news.overdue, (struct judgement){.outcome = OUTCOME_UNANSWERED}, now);
    find_first(loop, news.near_limit,
               (struct judgement){.outcome = OUTCOME_UNDECIDED, .remark = REMARK_NEAR_LIMIT}, now);
}

/* Before the first read, the outputs are not known. */
struct truths loop_judge_write(struct live_loop *loop)
{
    struct truths truths = look(loop);
    if (loop->sample.time.end > 0)
        follow_calls(loop, &truths, loop->clock.cause, loop->clock.written);
    return truths;
}

struct inquiry {
    const struct truths *at_write;
    bool has_operator_acted;
};

/* What the operator alone has brought about is excused until the plant has followed the PLC. */
static bool is_broken(struct live_loop *loop, const struct inquiry *inquiry, size_t index)
{
    const struct property *property = plant_property(loop->machine.plant, index);
    return property->kind == PROPERTY_NEVER && bits_get(look(loop).conditions, index) &&
           !(inquiry->has_operator_acted && property->names_machine &&
             bits_get(inquiry->at_write->conditions, index) &&
             live_plant_would_answer(&loop->machine, &loop->stepper->inputs,
                                     &loop->sample.outputs));
}

/* Whether the outputs may still be the answer to an input of the property's that has since changed.
 */
static bool names_fresh_input(const struct live_loop *loop, const struct property *property)
{
    for (struct bits left = property->inputs; bits_any(left);) {
        nanos changed_at = loop->changed_at[bits_take_lowest(&left)];
        if (changed_at > loop->stepper->initialised_at &&
            loop->clock.written_at - changed_at < loop->stepper->timing->grace)
            return true;
    }
    return false;
}

/* Where an input brought it about, and the PLC could put it right, the PLC may merely be slow. */
static bool deserves_grace(const struct live_loop *loop, const struct inquiry *inquiry,
                           size_t index)
{
    const struct property *property = plant_property(loop->machine.plant, index);
    if (!bits_get(inquiry->at_write->conditions, index))
        return names_fresh_input(loop, property);
    return bits_any(property->outputs) || inquiry->has_operator_acted;
}

/* The sensors wait meanwhile, so that only the PLC can put it right. */
static bool judge_never(struct live_loop *loop, const struct inquiry *inquiry, size_t index)
{
    struct stepper *stepper = loop->stepper;
    nanos give_up = loop->clock.written_at +
                    (deserves_grace(loop, inquiry, index) ? stepper->timing->grace : 0);
    nanos began = rig_now(stepper->rig) - loop->clock.waited;
    bool holds = true;
    while (holds && loop->sample.time.begin < give_up && !stepper->has_broken_never) {
        if (!rig_wait_until(stepper->rig, rig_now(stepper->rig) + WATCH_INTERVAL, loop->error))
            return false;
        loop->clock.waited = MIN(rig_now(stepper->rig) - began, stepper->timing->grace);
        if (!loop_read(loop))
            return false;
        holds = is_broken(loop, inquiry, index);
    }
    nanos seen = loop->sample.time.begin - loop->clock.written_at;
    find(loop, index,
         (struct judgement){holds ? OUTCOME_NEVER : OUTCOME_LATE, .observed_at = seen,
                            .right_at = holds ? 0 : seen});
    return true;
}

bool loop_judge_answer(struct live_loop *loop, const struct truths *at_write,
                       bool has_operator_acted)
{
    struct inquiry inquiry = {at_write, has_operator_acted};
    struct truths truths = look(loop);
    for (struct bits left = truths.conditions; bits_any(left) && !loop_has_lost_track(loop);) {
        size_t index = bits_take_lowest(&left);
        if (is_broken(loop, &inquiry, index) && !judge_never(loop, &inquiry, index))
            return false;
    }
    truths = look(loop);
    follow_calls(loop, &truths, loop->clock.written,
                 loop_clock_at(&loop->clock, loop->sample.time.begin));
    return true;
}
