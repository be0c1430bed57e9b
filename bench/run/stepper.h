/* Plays steps one after another: keeps the grid, drives the rig, and feeds the judge. */
#ifndef PLCBENCH_RUN_STEPPER_H
#define PLCBENCH_RUN_STEPPER_H

#include "run/judge.h"
#include "run/pace.h"
#include "run/reset.h"
#include "run/timeline.h"

/* The times in `judgement` count from the completed write that its boundaries count from. */
struct step_record {
    struct judgement judgement;
    nanos start;    /* on the rig's clock */
    nanos lateness; /* of the write, against the grid */
    nanos write_time;
    nanos skew;
    nanos first_read; /* after the completed write */
    bool wrote;       /* false for a step that starts at a boundary */
    bool overran;
};

struct stepper {
    struct rig *rig;
    const struct timing *timing;
    struct pace pace;
    struct bits unnamed_inputs; /* the safe values of inputs that the sequence does not name */

    /* Since the last initialisation. */
    struct start start;
    enum remark doubt;
    nanos initialised_at;
    nanos on_schedule; /* when this step would start, by the sequence's own times */
    nanos lag;         /* how far the last write was behind that */
    nanos step_offset; /* of the last step, from the write that its times count from */
    nanos next_start;
    nanos planned_end;      /* of the step before, had the bench been punctual */
    struct interval origin; /* when the inputs last changed */
    nanos offset;           /* of this step from that */
    nanos last_look;
    bool has_passed_on;
    struct sample passed_on;
};

struct stepper stepper_new(struct rig *rig, const struct pace *pace, size_t named_inputs);

/* Initialises the PLC with these inputs, and starts a new grid. */
bool stepper_initialise(struct stepper *stepper, struct bits inputs, struct prompt prompt,
                        struct error *error);

/*
 * Plays one step. `among_timers` says that its segment has holds, so that the bench's delays may
 * change what the PLC should do. If this fails, the step has not been judged.
 */
bool stepper_play(struct stepper *stepper, const struct step_shape *shape, bool among_timers,
                  struct step_record *record, struct error *error);

/*
 * Small delays add up, and bring forward a timer that began before the inputs last changed.
 * Whether that could explain the last step's mismatch, if the next timed change is due so long
 * after that step's start.
 */
bool stepper_lag_explains(const struct stepper *stepper, const struct judgement *judgement,
                          nanos to_boundary);

#endif
