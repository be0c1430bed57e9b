/* The reasons why a step that went wrong may not be the fault of the PLC's logic. */
#ifndef PLCBENCH_RUN_STEP_DOUBTS_H
#define PLCBENCH_RUN_STEP_DOUBTS_H

#include "run/step/stepper.h"

/* Gives the judgement of the step that has just been played its remark, if there is a reason. */
void doubts_weigh(struct stepper *stepper, const struct step_shape *shape,
                  const struct judge *judge, struct judgement *judgement);

/* The same for a step in closed loop. */
void doubts_weigh_loop(struct stepper *stepper, struct judgement *judgement);

/* Whether the link has dropped since the PLC was initialised, which may hide a restart. */
bool doubts_may_have_missed_restart(const struct stepper *stepper);
/* Whether a mismatch is in doubt only for a hold-up that playing it again is unlikely to meet. */
bool doubts_may_clear(const struct stepper *stepper, const struct judgement *judgement);

/*
 * Small delays add up, and bring forward a timer that began before the inputs last changed.
 * Whether that could explain the last step's mismatch, if the next timed change is due so long
 * after that step's start.
 */
bool doubts_lag_explains(const struct stepper *stepper, const struct judgement *judgement,
                         nanos to_boundary);

#endif
