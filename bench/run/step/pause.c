#include "run/step/pause.h"

#include "base/stop.h"

#define LOOK_INTERVAL (20 * MILLISECOND)

static bool is_timed(struct step step)
{
    return step.hold > 0 || step.within > 0;
}

size_t pause_last_timed_step(const struct sequence *sequence, const struct segment *segment)
{
    size_t step = segment->has_holds ? segment->end - 1 : segment->first;
    while (step > segment->first && !is_timed(sequence_step(sequence, step)))
        step--;
    return step;
}

enum pause_place pause_place_before(const struct stepper *stepper, const struct step_shape *shape,
                                    size_t last_timed)
{
    const struct sequence *sequence = stepper->sequence;
    struct step before = sequence_step(sequence, shape->index - 1);
    size_t segment = sequence_segment_of(sequence, shape->index);
    bool names_its_states = before.state != NO_TEXT;
    if (!shape->among_timers)
        return names_its_states || !stepper->allows_early_moves ? PLACE_SAFE : PLACE_QUIET;
    if (shape->keeps_inputs && (shape->timed || shape->index <= last_timed))
        return PLACE_NONE;
    if (names_its_states && sequence_segment_has_rests(sequence, segment))
        return PLACE_SAFE;
    /* A hold that ends in a change of inputs may be meant to cut a timer short. */
    if (before.hold > 0)
        return PLACE_NONE;
    return shape->index <= last_timed || sequence_is_generated(sequence) ? PLACE_UNSURE
                                                                         : PLACE_QUIET;
}

bool pause_is_due(struct controls *controls, enum pause_place place)
{
    return (controls->is_stepping && place != PLACE_NONE) ||
           (controls->wants_pause && place >= PLACE_QUIET);
}

static bool may_go_on(struct controls *controls)
{
    return controls->wants_stop ||
           (!controls->wants_pause &&
            (!controls->is_stepping || atomic_exchange(&controls->may_step, false)));
}

static bool look(struct stepper *stepper, nanos began, struct step_record *record,
                 struct error *error)
{
    struct rig *rig = stepper->rig;
    struct sample *sample = &stepper->watcher.last;
    if (!rig_wait_until(rig, rig_now(rig) + LOOK_INTERVAL, error) || !rig_read(rig, sample, error))
        return false;
    if (!record)
        return true;
    struct judgement *judgement = &record->judgement;
    if (!rig_check_nevers(rig, sample, &judgement->never, error))
        return false;
    if (!judgement->never)
        return true;
    judgement->outcome = OUTCOME_NEVER;
    judgement->observed = sample->outputs;
    judgement->observed_at = sample->time.end - began;
    judgement->moment =
        rig_describe_moment(rig, judgement->never, sample->time.end, &sample->outputs);
    stepper->has_broken_never = true;
    return true;
}

/* A simulated PLC's time stands still, so that nothing is in doubt. */
bool pause_wait(struct controls *controls, struct stepper *stepper, enum pause_place place,
                struct step_record *record, struct error *error)
{
    bool is_virtual = rig_has_virtual_time(stepper->rig);
    nanos began = rig_now(stepper->rig);
    bool is_sound = true;
    if (record)
        *record = (struct step_record){.start = began};
    controls->is_waiting = true;
    while (is_sound && !stepper->has_broken_never && !may_go_on(controls))
        is_sound =
            is_virtual ? stop_sleep(LOOK_INTERVAL, error) : look(stepper, began, record, error);
    controls->is_waiting = false;
    if (is_virtual)
        return is_sound;
    stepper->on_schedule += rig_now(stepper->rig) - began;
    stepper->next_start = stepper->planned_end = rig_now(stepper->rig);
    stepper->was_prolonged = true;
    stepper->timers_had_longer |= place == PLACE_UNSURE;
    if (place != PLACE_SAFE && stepper->doubt == REMARK_NONE)
        stepper->doubt = REMARK_PAUSED;
    return is_sound;
}
