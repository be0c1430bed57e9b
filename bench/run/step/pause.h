/*
 * Holds a run between two steps, with its inputs as they are. The PLC's timers run on meanwhile, so
 * it matters where.
 */
#ifndef PLCBENCH_RUN_STEP_PAUSE_H
#define PLCBENCH_RUN_STEP_PAUSE_H

#include "run/step/controls.h"
#include "run/step/stepper.h"

enum pause_place {
    PLACE_NONE,   /* a timer is being judged */
    PLACE_UNSURE, /* later steps are timed, and may count on a timer that runs now */
    PLACE_QUIET,  /* no timer is judged any more, but the sequence does not say that none runs */
    PLACE_SAFE,
};

/* The step is not its segment's first. `last_timed` is from pause_last_timed_step(). */
enum pause_place pause_place_before(const struct stepper *stepper, const struct step_shape *shape,
                                    size_t last_timed);
size_t pause_last_timed_step(const struct sequence *sequence, const struct segment *segment);

/* Whether the operator wants the run held at such a place. */
bool pause_is_due(struct controls *controls, enum pause_place place);

/*
 * Waits, feeding the watchdogs, until the operator lets it go on, or until one of the bench's
 * `never`s holds: that is then in the record, and in the stepper. With no record, they are not
 * checked. The grid starts anew.
 */
bool pause_wait(struct controls *controls, struct stepper *stepper, enum pause_place place,
                struct step_record *record, struct error *error);

#endif
