/* What the judge can say of a step, and the verdicts that follow from that. */
#ifndef PLCBENCH_RUN_STEP_OUTCOME_H
#define PLCBENCH_RUN_STEP_OUTCOME_H

#include "base/duration.h"
#include "base/values.h"

enum outcome {
    OUTCOME_OK,
    OUTCOME_LATE,       /* wrong, then right to the end */
    OUTCOME_WRONG,      /* never right */
    OUTCOME_UNSTABLE,   /* right, then wrong */
    OUTCOME_UNDECIDED,  /* nothing wrong was seen, but too little was seen */
    OUTCOME_GLITCH,     /* right once settled, after a glitch that the bench file does not allow */
    OUTCOME_NEVER,      /* a `never` of the bench or of a plant held */
    OUTCOME_UNANSWERED, /* a response of a plant did not come in time */
    OUTCOME_COUNT,
};

enum remark {
    REMARK_NONE,
    REMARK_EARLY,
    REMARK_OVERDUE,
    REMARK_LIMIT,
    REMARK_AS_BEFORE_RESET,
    /* The rest are doubts: reasons why the PLC may not be to blame. */
    REMARK_STARTED_ELSEWHERE,
    REMARK_RESET_UNCONFIRMED,
    REMARK_BENCH_DELAYED,
    REMARK_UNWATCHED,
    REMARK_BOUNDARY_UNSEEN,
    REMARK_LIMIT_UNSEEN,
    REMARK_STARVED,
    REMARK_RESET_UNWIRED,
    REMARK_SLOW_RESET,
    REMARK_OTHER_PERIOD,
    REMARK_RESTARTED,
    REMARK_LINK_DROPPED,
    REMARK_RECONNECTED,
    REMARK_TOO_SLOW,
    REMARK_PLANT_DELAYED,
    REMARK_STARTED_WITHOUT_PLANT,
    REMARK_HEAD_START,
    REMARK_NEAR_LIMIT,
    REMARK_PLANT_TOO_FAST,
    REMARK_PAUSED,
    REMARK_HAD_LONGER,
    REMARK_HALTED,
    REMARK_COUNT,
};

/* Outputs that changed more than once before they came to rest. */
struct glitch {
    struct bits outputs;
    nanos from; /* all their changes lie between these two */
    nanos until;
};

struct judgement {
    enum outcome outcome;
    enum remark remark;
    const char *never;  /* the `never` or the response at fault, as an interned string; or NULL */
    const char *moment; /* of that, or of a mismatch on a ramp; see rig_describe_moment() */
    struct bits differing; /* the outputs at fault in `observed` */
    nanos observed_at;
    nanos right_at; /* when the outputs were first seen right, if they were */
    uint32_t reads;
    struct glitch glitch;
    struct bits moved_early; /* to what the next step expects, after they had been right */
    nanos moved_early_at;
    struct values observed; /* the sample that shows the outcome; last, see event_queue.c */
};

/* Each value is the exit status. */
enum verdict {
    VERDICT_PASS = 0,
    VERDICT_FAIL = 1,
    VERDICT_INCONCLUSIVE = 3,
    VERDICT_ERROR = 4,
    VERDICT_ABORTED = 5,
};

/* Words for files, NULL-terminated and in the order of the enumerations. */
extern const char *const OUTCOME_NAMES[];
extern const char *const REMARK_NAMES[];

const char *remark_explanation(enum remark remark);
bool remark_is_doubt(enum remark remark);
/* Whether it says that the PLC restarted, or very likely did. */
bool remark_is_restart(enum remark remark);

/* Whether the PLC's state is unknown afterwards, so that it must be initialised again. */
bool judgement_loses_track(const struct judgement *judgement, bool late_fails);
/* Whether the outputs were not right, or did not stay so. */
bool judgement_is_mismatch(const struct judgement *judgement);
/* Whether its `never` is in fact a response of a plant. */
bool judgement_is_of_response(const struct judgement *judgement);
/* Whether the PLC was seen not to conform. */
bool judgement_fails(const struct judgement *judgement, bool late_fails);

const char *verdict_name(enum verdict verdict);
bool verdict_parse(const char *name, enum verdict *verdict);
/* Fail comes first, then error, aborted, inconclusive and pass. */
enum verdict verdict_combine(enum verdict a, enum verdict b);

#endif
