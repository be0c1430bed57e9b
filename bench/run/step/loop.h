/*
 * Plays the operator's steps in closed loop. Each period it advances the plant, writes the inputs,
 * reads the outputs, and judges the plant's properties.
 */
#ifndef PLCBENCH_RUN_STEP_LOOP_H
#define PLCBENCH_RUN_STEP_LOOP_H

#include "run/step/event.h"

typedef struct live_loop LiveLoop;

/*
 * The plant is numbered like the stepper's bench, and both must outlive the loop. The last step of
 * a segment is held until that has lasted `least_duration`. Only this allocates, but for a finding.
 */
struct live_loop *loop_new(const struct plant *plant, struct stepper *stepper,
                           struct event_sink sink, nanos least_duration);
void loop_free(struct live_loop *loop);

/* As stepper_initialise(), with the plant's first sensors. Its clock starts again. */
bool loop_initialise(struct live_loop *loop, size_t step, struct prompt prompt,
                     struct error *error);

/*
 * As stepper_play(). It returns at once at a violation. A segment's last step goes on until every
 * open call is answered or overdue.
 */
bool loop_play(struct live_loop *loop, const struct step_shape *shape, struct step_record *record,
               struct error *error);

#endif
