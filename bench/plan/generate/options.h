/* What a sequence is asked to be, and what can be said of it afterwards. */
#ifndef PLCBENCH_PLAN_GENERATE_OPTIONS_H
#define PLCBENCH_PLAN_GENERATE_OPTIONS_H

#include "plan/search/pursuit.h"
#include "plan/search/transitions.h"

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

/* In place of a budget: a minute, or as long as the modelled faults need. */
#define BUDGET_AS_NEEDED FOREVER
#define SHORTEST_BUDGET SECOND

enum {
    DEFAULT_SEED = 1
};

struct generation_options {
    nanos budget; /* of rack time; 0 for one of the exact methods */
    uint32_t seed;
    unsigned shards;               /* how many racks will share the budget; 0 for one */
    const struct signals *signals; /* the program's as a bench has them; or NULL */
    enum method method;
    bool from_rest;
    struct values rest; /* the inputs at rest */
    size_t max_segment; /* 0 for no limit */
    enum restarts restarts;
    bool split;
    bool thorough; /* adds steps for every modelled fault; with timers, the basic ones always get
                      them */
    struct timing timing;
    nanos oldest;       /* the longest that the PLC may have run before a segment's first step */
    nanos command_time; /* how much of that is allowed for a reset command */
    nanos reset_time;   /* what a budget counts for each */
    nanos scan;         /* the longest that the PLC is taken to have */
    const struct plant *plant; /* with the program's signals; NULL if the inputs are free */
    bool fails_sensors;
    bool ends_once_covered; /* with a plant: it takes as long as its couples need, and has no walks
                             */
};

/* In place of `oldest`: longer than any delay. */
#define UNKNOWN_AGE (2 * LONGEST_DURATION)

/* A SIC sequence for the default timing. */
struct generation_options generation_defaults(void);
/* Asks for no more than a bench with this reset can play and judge. */
void generation_fit_reset(struct generation_options *options, const struct reset *reset);
/* How long a sequence takes with that timing, and with a reset signal unless it has a budget. */
nanos generation_duration(const struct sequence *sequence,
                          const struct generation_options *options);
/* Of the search for a whole program, or for a part with those signals. */
struct search_settings generation_search_settings(const struct generation_options *options,
                                                  const struct signals *signals);

/* What became of the modelled faults, in a test with a budget. */
struct fault_account {
    size_t of_fate[FATES];
    size_t total;
    size_t most_names; /* see struct fault_model */
    nanos budget;
    nanos needed;       /* for all that the search could catch */
    GPtrArray *unknown; /* the first few, in words */
    struct transition_count transitions;
};

struct generation_facts {
    size_t couples;
    size_t covered;
    size_t lower_bound;
    size_t order_dependent_steps;
    size_t parts; /* 0 if it was tested whole */
    unsigned most_scans;
    bool is_shortest; /* proved so, of the last cover that was planned */
    bool is_timed;
    bool may_have_more_couples; /* with a plant: they were too many to list */
    bool states_share_outputs;
    bool outputs_can_change;  /* in the specification */
    bool depends_on_age;      /* a timer runs from power-up */
    nanos oldest;             /* as it was planned for */
    const char *short_timer;  /* one that is too short to be tested, or NULL; the program's */
    GPtrArray *tested_timers; /* strings, each a name and how it is tested */
    GPtrArray *untested;      /* strings, each the name of a timer or memory, and why not */
    GPtrArray *warnings;
    struct fault_account faults;
};

struct generation_facts generation_facts_new(void);
void generation_facts_clear(struct generation_facts *facts);

#endif
