/* Goes through a list of faults, and for each that the plan misses finds steps, or a proof. */
#ifndef PLCBENCH_PLAN_SEARCH_PURSUIT_H
#define PLCBENCH_PLAN_SEARCH_PURSUIT_H

#include "plan/search/attempts.h"
#include "plan/simulate/fault_simulation.h"

typedef struct pursuit {
    struct search *search;
    const GArray *faults;
    struct fault_simulation *simulation;
    uint8_t *proof_efforts; /* enum proof_effort, for each fault */
    GArray *open;           /* uint32_t: those not known to be caught or equivalent */
    /* Called whenever the plan has grown. It may be NULL. */
    void (*has_grown)(void *context);
    void *context;
} Pursuit;

/* The faults must outlive it. */
struct pursuit *pursuit_new(struct search *search, const GArray *faults, struct error *error);
void pursuit_free(struct pursuit *pursuit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pursuit, pursuit_free)

struct round {
    enum fault_rank rank; /* and those before it */
    nanos longest_wait;
    enum diligence diligence;
    bool is_persistent; /* it does not give up on a place after a few failures */
    uint64_t most_work; /* of the search as a whole, at which it stops */
};

void pursuit_round(struct pursuit *pursuit, struct round round);

/* All the rounds that a test with no budget gets, within a further allowance of work. */
void pursuit_thoroughly(struct pursuit *pursuit);
/* Looks for a proof of each open fault, until the search has done so much work. */
void pursuit_prove(struct pursuit *pursuit, uint64_t most_work);

enum fate {
    FATE_CAUGHT,
    FATE_EQUIVALENT,
    FATE_NEEDS_TIME,
    FATE_UNKNOWN,
    FATES,
};

/* Pursues one, however long its waits. The purpose becomes a note. It never needs time. */
enum fate pursuit_of_one(struct pursuit *pursuit, uint32_t fault, const char *purpose);

/* Brings `open` up to date with the plan. The second stops short once the search has done so much
 * work. */
void pursuit_catch_up(struct pursuit *pursuit);
void pursuit_catch_up_within(struct pursuit *pursuit, uint64_t most_work);
/* For when more can be proved than before. */
void pursuit_forget_failed_proofs(struct pursuit *pursuit);
/* The plan has been cut back to so many stretches, and has gone on otherwise from there. */
void pursuit_start_over(struct pursuit *pursuit, size_t kept);

#endif
