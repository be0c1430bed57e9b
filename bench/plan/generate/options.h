/* What a sequence is asked to be, and what can be said of it afterwards. */
#ifndef PLCBENCH_PLAN_GENERATE_OPTIONS_H
#define PLCBENCH_PLAN_GENERATE_OPTIONS_H

#include "sequence/sequence.h"
#include "sequence/timing.h"

enum method {
    METHOD_SIC,
    METHOD_TOUR,
    METHOD_FULL,
};

extern const char *const METHOD_NAMES[];

enum restarts {
    RESTARTS_FREE,
    RESTARTS_NONE,       /* the bench has no reset, so there is one segment */
    RESTARTS_NONE_EARLY, /* nor may this piece of it go where it cannot come back from */
};

struct generation_options {
    enum method method;
    bool from_rest;
    struct bits rest;   /* the inputs at rest */
    size_t max_segment; /* 0 for no limit */
    enum restarts restarts;
    bool split;
    bool thorough; /* hunts single faults, as is always done where there are timers */
    struct timing timing;
    nanos oldest;       /* the longest that the PLC may have run before a segment's first step */
    nanos command_time; /* how much of that is allowed for a reset command */
    nanos scan;         /* the longest that the PLC is taken to have */
};

/* In place of `oldest`: longer than any delay. */
#define UNKNOWN_AGE (2 * LONGEST_DURATION)
/* How far a PLC's start may be from a segment's first step, either way, with a default reset. */
#define BOOT_UNCERTAINTY (150 * MILLISECOND)

/* A SIC sequence for the default timing. */
struct generation_options generation_defaults(void);
/* Asks for no more than a bench with this reset can play and judge. */
void generation_fit_reset(struct generation_options *options, const struct reset *reset);
/* How long a sequence takes with that timing, on a bench with a reset signal. */
nanos generation_duration(const struct sequence *sequence,
                          const struct generation_options *options);

struct generation_facts {
    size_t couples;
    size_t covered;
    size_t lower_bound;
    size_t order_dependent_steps;
    size_t parts; /* 0 if it was tested whole */
    unsigned most_scans;
    bool is_shortest; /* proved so, of the last cover that was planned */
    bool is_timed;
    bool states_share_outputs;
    bool outputs_can_change;  /* in the specification */
    bool depends_on_age;      /* a timer runs from power-up */
    nanos oldest;             /* as it was planned for */
    const char *short_timer;  /* one that is too short to be tested, or NULL; the program's */
    GPtrArray *tested_timers; /* strings, each a name and how it is tested */
    GPtrArray *untested;      /* strings, each the name of a timer or memory, and why not */
    GPtrArray *warnings;
};

struct generation_facts generation_facts_new(void);
void generation_facts_clear(struct generation_facts *facts);

#endif
