/* What the files of a live loop share. */
#ifndef PLCBENCH_RUN_STEP_LOOP_PARTS_H
#define PLCBENCH_RUN_STEP_LOOP_PARTS_H

#include "run/step/calls.h"
#include "run/step/live_plant.h"
#include "run/step/loop.h"

struct live_loop {
    struct stepper *stepper;
    struct live_plant machine;
    struct calls calls;
    struct event_sink sink;
    nanos least_duration;
    bool is_restart; /* the PLC has been initialised before */

    /* Since the last initialisation. */
    uint32_t segment;
    struct loop_clock clock;
    nanos steps_end;               /* of those so far, on the plant's clock */
    nanos changed_at[MAX_SIGNALS]; /* of each input, on the rig's */
    bool has_fallen_behind;
    bool has_plc_acted;   /* on the plant */
    struct sample sample; /* the latest */

    /* Of the step in hand. */
    struct step_record *record;
    struct error *error;
    bool is_post_lost; /* `error` says why */
};

/* The context is the loop. */
void loop_report(void *context, struct happening happening);

/* Reads the outputs until they stand still, and reports those that have changed. */
bool loop_read(struct live_loop *loop);

/* These give the step its judgement. The first is for just after a write, and says what holds. */
struct truths loop_judge_write(struct live_loop *loop);
bool loop_judge_answer(struct live_loop *loop, const struct truths *at_write,
                       bool has_operator_acted);
/* Whether that judgement ends the step. */
bool loop_has_lost_track(const struct live_loop *loop);

#endif
