/*
 * Adds a run's events up to findings, figures and a verdict. The same code serves a live run and
 * a log that is read back, so the two cannot disagree.
 */
#ifndef PLCBENCH_RUN_RECORD_LEDGER_H
#define PLCBENCH_RUN_RECORD_LEDGER_H

#include "base/histogram.h"
#include "run/record/observations.h"
#include "run/record/plant_tally.h"
#include "run/step/player.h"
#include "run/step/symptom.h"

/* MAX_FINDINGS of the failures are kept, and as many of the rest; all are counted. */
enum {
    TRAIL_LENGTH = 8
};

struct trail_step {
    uint32_t step;
    struct values observed;
};

/* The last steps played since the PLC was initialised, oldest first. */
struct trail {
    size_t count;
    struct trail_step steps[TRAIL_LENGTH];
};

struct finding {
    uint32_t segment;
    uint32_t step;
    unsigned attempt;
    unsigned count; /* how often it was met */
    bool fails;
    bool is_timed;
    bool is_detour;
    bool is_of_interruption; /* no step was judged: the link dropped there */
    struct symptom symptom;
    struct judgement judgement;
    struct trail before;
    nanos offset;    /* of its step, from when its times count */
    nanos tolerance; /* of timed changes */
};

struct segment_tally {
    unsigned attempts;
    unsigned failed_attempts;
    unsigned passed_attempts; /* played to the end without a failure */
    uint32_t first_failed_step;
    bool failed_at_different_steps;
    bool has_doubts;
    bool has_broken_never;
    bool finished;
    nanos duration;
};

enum playback_end {
    PLAYBACK_OPEN, /* still going, or killed */
    PLAYBACK_FINISHED,
    PLAYBACK_ERROR,
    PLAYBACK_LINK_LOST,
    PLAYBACK_ABORTED,
};

extern const char *const PLAYBACK_END_NAMES[];

/* One stretch of playing: the run itself, or a resumption. */
struct playback {
    struct timestamp started;
    struct timestamp ended;
    struct realtime_grant grant;
    enum playback_end end;
    uint32_t step;    /* from 1: the one that it was cut short in, or 0 */
    unsigned retries; /* of requests, since its last step */
    bool is_safe;
    char message[ERROR_MESSAGE_SIZE];
    char safe_problem[ERROR_MESSAGE_SIZE];
};

typedef struct ledger {
    const struct sequence *sequence;
    struct timing timing;
    GArray *playbacks; /* struct playback */
    GArray *findings;  /* struct finding */
    struct segment_tally *segments;
    size_t failure_count; /* findings, whether kept or not */
    size_t doubt_count;
    size_t excused_count; /* those of the doubts that were failures until the PLC proved too slow */

    size_t steps_chosen; /* all, unless segments are left out */
    size_t steps_run;    /* different steps */
    size_t steps_late;
    size_t overruns;
    size_t pauses;
    size_t pauses_among_timers;
    size_t retries; /* of requests */
    struct observations observations;
    struct plant_tally *plant; /* of a run in closed loop; else NULL. The ledger frees it. */
    unsigned start_doubts;     /* a bit for each remark that an initialisation had */
    bool is_too_slow;
    bool has_broken_never;
    struct pace pace;
    struct histogram lateness;
    struct histogram response;
    nanos longest_skew;
    nanos shortest_settle; /* FOREVER before the first step */

    /* Private. */
    uint8_t *step_marks;
    struct trail trail;
    bool attempt_failed;
    bool attempt_lost_track;
    size_t
        attempt_next; /* the step after the latest of this attempt; 0 once the attempt has ended */
    size_t after_failure; /* likewise, after its latest failure */
    nanos last_start;
} Ledger;

/* The sequence must outlive the ledger. */
struct ledger *ledger_new(const struct sequence *sequence, const struct timing *timing);
void ledger_free(struct ledger *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ledger, ledger_free)

/* The event's segment and step must exist in the sequence. */
void ledger_apply(struct ledger *ledger, const struct event *event);
/* The latest playback, whose end the caller may fill in. NULL before the first. */
struct playback *ledger_playback(const struct ledger *ledger);

/* Gives the latest playback the end that `ending` tells of. */
void ledger_end_playback(struct ledger *ledger, const struct playback *ending);
/* Whether the run reached its end, so that there is nothing to resume. */
bool ledger_is_finished(const struct ledger *ledger);
struct resume_point ledger_resume_point(const struct ledger *ledger,
                                        const struct play_options *options);

bool ledger_doubted_a_start(const struct ledger *ledger, enum remark remark);
const struct finding *ledger_finding(const struct ledger *ledger, size_t index);
/* Whether the run came to its end with every step of the sequence judged. */
bool ledger_is_complete(const struct ledger *ledger);
/* VERDICT_ABORTED stands for a segment that was not played to its end, and showed no failure. */
enum verdict ledger_segment_verdict(const struct ledger *ledger, size_t segment);
/* Likewise for one step. It passes only in a segment that was played out, and is in no doubt. */
enum verdict ledger_step_verdict(const struct ledger *ledger, size_t step);
/* That of the segments that were chosen. */
enum verdict ledger_verdict(const struct ledger *ledger);

#endif
