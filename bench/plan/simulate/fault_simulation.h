/* Keeps many faults in step with a trace as it grows, on every core, and drops those it catches. */
#ifndef PLCBENCH_PLAN_SIMULATE_FAULT_SIMULATION_H
#define PLCBENCH_PLAN_SIMULATE_FAULT_SIMULATION_H

#include "base/parallel.h"
#include "plan/simulate/follow.h"

#define NOT_CAUGHT UINT32_MAX

typedef struct fault_simulation {
    const struct layout *layout;
    const struct trace *trace;
    const GArray *faults; /* struct fault */
    uint32_t *caught_at;  /* for each: the first stretch that catches it, or NOT_CAUGHT */
    uint64_t work;

    /* Private. */
    uint32_t *followed; /* for each: how many stretches */
    uint64_t *rows;
    struct batch *batches[MOST_WORKERS];
} FaultSimulation;

/* What it is given must outlive it. NULL if there is not the memory. */
struct fault_simulation *fault_simulation_new(const struct layout *layout,
                                              const struct trace *trace, const GArray *faults,
                                              struct error *error);
void fault_simulation_free(struct fault_simulation *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FaultSimulation, fault_simulation_free)

/* A new array of uint32_t: the number of every fault. */
GArray *fault_simulation_list_all(const struct fault_simulation *simulation);

/* Takes the listed faults up to the stretch `end`, and leaves in the list those that survive. */
void fault_simulation_run(struct fault_simulation *simulation, GArray *survivors, size_t end);
/* Makes the listed faults go on from a stretch that starts a segment, and takes them as not caught.
 */
void fault_simulation_skip_to(struct fault_simulation *simulation, const GArray *listed,
                              size_t start);

/* Where a fault has got to, as a follower's row. */
uint64_t *fault_simulation_row(const struct fault_simulation *simulation, uint32_t fault);

#endif
