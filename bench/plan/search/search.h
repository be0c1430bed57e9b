/* The one search for steps that show faults: what it is asked for, and what its stages share. */
#ifndef PLCBENCH_PLAN_SEARCH_SEARCH_H
#define PLCBENCH_PLAN_SEARCH_SEARCH_H

#include "plan/forecast/plan.h"
#include "plan/prove/proofs.h"
#include "plan/search/nearness.h"
#include "plan/search/plant_moves.h"

struct search_settings {
    const struct signals *signals; /* the program's, with the bench's scales and tolerances */
    struct timing timing;
    nanos scan;
    nanos oldest;
    nanos reset_time;
    struct values rest;
    bool starts_at_rest;
    bool may_restart;
    nanos segment_length; /* after which a new one is preferred; 0 if few segments are wanted */
    unsigned pass_limit;
    bool avoids_glitches;
    bool is_long; /* enough to be worth minutes of planning */
    uint32_t seed;
    const struct plant *plant; /* with those signals; NULL if the inputs are free */
    bool fails_sensors;
};

/* Lets another stage put in steps of its own. Either may be NULL. */
struct search_hooks {
    void (*before_restart)(void *context);
    void (*after_path)(void *context);
    void *context;
};

typedef struct search {
    struct search_settings settings;
    const struct program *program;
    struct layout *layout;
    struct trace *trace;
    struct planning planning;
    struct plan *plan;
    struct stimuli *stimuli;
    struct plant_moves *moves; /* NULL with no plant */
    struct nearness *nearness;
    struct proofs *proofs;
    struct batch *batch; /* for any stage to use, and to count its work in */
    GRand *chance;
    GArray *starts;       /* uint32_t: inputs that a segment may begin with */
    bool has_quiet_start; /* if so, no timer runs at power-up with any of them */
    struct search_hooks hooks;
    GStringChunk *texts;
} Search;

/* The program and the signals must outlive it. */
struct search *search_new(const struct program *program, const struct search_settings *settings,
                          struct error *error);
void search_free(struct search *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Search, search_free)

/*
 * Effort is counted in operations and never in time, so that the same search gives the same test
 * on any machine. The second is how much the search for faults may take.
 */
uint64_t search_work(const struct search *search);
uint64_t search_allowance(const struct search *search);
/* False once so much is done, or the process is asked to stop. */
bool search_may_work(const struct search *search, uint64_t most_work);

/* The start of a segment, or a step, with these inputs. */
static inline struct action action_start(uint32_t inputs)
{
    return (struct action){.kind = STRETCH_START, .inputs = inputs};
}

static inline struct action action_write(uint32_t inputs)
{
    return (struct action){.kind = STRETCH_WRITE, .inputs = inputs};
}

bool search_may_start(const struct search *search);
/* Adds a path of `struct action` that has been tried, and commits it. The purpose may be NULL. */
void search_take_path(struct search *search, const GArray *path, const char *purpose);

#endif
