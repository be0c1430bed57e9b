/* Plays steps one after another: keeps the grid, drives the rig, and feeds the judge. */
#ifndef PLCBENCH_RUN_STEP_STEPPER_H
#define PLCBENCH_RUN_STEP_STEPPER_H

#include "run/step/pace.h"
#include "run/step/reset.h"
#include "run/step/watch.h"
#include "sequence/timeline.h"

/* The times in `judgement` count from the completed write that its boundaries count from. */
struct step_record {
    nanos start;    /* on the rig's clock */
    nanos lateness; /* of the write, against the grid */
    nanos write_time;
    nanos skew;
    nanos first_read; /* after the completed write */
    nanos answered;   /* likewise, when the last output was seen to change; 0 if none was */
    nanos unobserved; /* the longest time between two reads; 0 if that was not recorded */
    unsigned retries; /* of requests, since the step before */
    bool wrote;       /* false for a step that starts at a boundary */
    bool overran;
    struct judgement judgement; /* last, see event_queue.c */
};

/* How often in a row the link has dropped when these inputs were applied. */
struct drop_streak {
    size_t step; /* one that has those inputs */
    unsigned length;
    bool has_just_dropped;     /* and the inputs have not changed since */
    unsigned steps_with_drops; /* at any inputs */
    unsigned drops_seen;       /* of the rig's */
};

struct stepper {
    struct rig *rig;
    const struct timing *timing;
    struct pace pace;
    const struct sequence *sequence;
    struct values inputs; /* of the latest step; those that the sequence does not name are safe */
    struct shape_bands bands; /* of the latest step */
    bool allows_early_moves;  /* a table may count on a timer without giving it a hold */
    bool is_slow;             /* each untimed step settles for the whole grace */
    nanos planned_age;        /* the most that the sequence allows at a first step, or 0 */
    bool has_other_period;    /* than its timers were planned for */
    struct watcher watcher;

    nanos slowest_answer;          /* the longest that an output was seen to keep its old value */
    struct bits just_changed;      /* the inputs, by the latest write */
    struct bits prompt_inputs;     /* those whose change has been answered within `settle` */
    struct expectation last_right; /* what the latest segment ended with, if that was right */
    struct bands last_right_bands;
    bool has_broken_never; /* nothing more may be played */
    bool doubts_reset;
    struct drop_streak drop_streak;
    unsigned retries_recorded; /* of the rig's */

    /* Since the last initialisation. */
    struct start start;
    enum remark doubt;
    nanos initialised_at;
    struct link_trouble trouble_before; /* the rig's, at that time */
    nanos on_schedule; /* when this step would start, by the sequence's own times */
    nanos lag;         /* how far the last write was behind that */
    nanos step_offset; /* of the last step, from the write that its times count from */
    nanos next_start;
    nanos planned_end;           /* of the step before, had the bench been punctual */
    struct write_report written; /* the latest */
    struct interval origin;      /* when the inputs last changed, or a wait ended */
    nanos offset;                /* of this step from that */
    nanos last_look;
    bool has_unanswered_step; /* a short one changed no output, so it may have been missed */
    bool was_prolonged;       /* the step before, on purpose */
    nanos write_delay;        /* from when the last write was due until it was complete */
    bool timers_had_longer;   /* by a pause that later timed steps do not allow for */
    bool was_held_up;         /* by chance, and that put the last step in doubt */
};

struct stepper stepper_new(struct rig *rig, const struct pace *pace,
                           const struct sequence *sequence);

/* Initialises the PLC with this step's inputs, and starts a new grid. */
bool stepper_initialise(struct stepper *stepper, size_t step, struct prompt prompt,
                        struct error *error);

/* Plays one step, and gives its shape its bands. If this fails, the step has not been judged. */
bool stepper_play(struct stepper *stepper, struct step_shape *shape, struct step_record *record,
                  struct error *error);

/* Neither a failure nor a segment's pass is believed of a stopped PLC, or with inputs astray. */
bool stepper_confirm_rig(struct stepper *stepper, struct error *error);
/* Puts those since the step before into the record. */
void stepper_count_retries(struct stepper *stepper, struct step_record *record);

/* What an untimed step takes, and how long a step is given to settle. */
nanos stepper_usual_time(const struct stepper *stepper);
nanos stepper_settle_of(const struct stepper *stepper, const struct step_shape *shape);
/* Whether some output has been seen to need longer than the timing allows. */
bool stepper_saw_slow_answer(const struct stepper *stepper);

#endif
