#include "diagnose/reproducer.h"

#include "base/terminal.h"
#include "sequence/step_numbers.h"

struct lookout {
    bool late_fails;
    bool has_failure;
    struct first_failure *failure;
};

static bool watch_for_failure(void *context, const struct event *event,
                              struct error *error G_GNUC_UNUSED)
{
    struct lookout *lookout = context;
    if (event->kind == EVENT_MANUAL_RESET)
        say_note("The inputs are set. Restart the PLC, then press Enter.");
    if (event->kind == EVENT_STEP &&
        judgement_fails(&event->record.judgement, lookout->late_fails)) {
        lookout->has_failure = true;
        *lookout->failure = (struct first_failure){event->step, event->record.judgement};
    }
    return true;
}

bool reproducer_sees_failure(struct reproducer *reproducer, const struct sequence *sequence,
                             struct first_failure *failure)
{
    struct lookout lookout = {rig_bench(reproducer->rig)->timing.late_fails, .failure = failure};
    struct ending ending;
    if (reproducer->has_failed)
        return false;
    terminal_activity("shrinking: trial %u, of %zu steps", ++reproducer->trials,
                      sequence->step_count);
    player_run(&(struct play_request){.rig = reproducer->rig,
                                      .sequence = sequence,
                                      .options.fail_fast = true,
                                      .sink = {watch_for_failure, &lookout}},
               &ending);
    reproducer->has_failed = !ending.is_safe || !ending.finished;
    if (reproducer->has_failed)
        *reproducer->error = ending.is_safe ? ending.cause : ending.safe_problem;
    if (!ending.is_safe)
        error_prefix(reproducer->error, UNSAFE_WARNING);
    return lookout.has_failure && !reproducer->has_failed;
}

bool reproducer_copy_step(const struct sequence *from, size_t index, const struct step *instead,
                          struct sequence *to, struct error *error)
{
    struct step step = instead ? *instead : sequence_step(from, index);
    return sequence_intern(to, sequence_text(from, step.state), &step.state, error) &&
           sequence_intern(to, sequence_text(from, step.note), &step.note, error) &&
           step_copy_numbers(from, index, to, error) && sequence_append(to, &step, error);
}
