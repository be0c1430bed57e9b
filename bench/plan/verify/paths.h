/* Ways through a closed loop. A path is an array of uint32_t: its nodes, from a power-up on. */
#ifndef PLCBENCH_PLAN_VERIFY_PATHS_H
#define PLCBENCH_PLAN_VERIFY_PATHS_H

#include "plan/verify/closed_loop.h"

GArray *path_to_node(const struct closed_loop *loop, uint32_t node);
uint32_t path_end(const GArray *path);

struct path_goal {
    bool (*is_met)(const struct closed_loop *loop, uint32_t edge, const void *context);
    const void *context;
    const bool *allowed; /* for each node; or NULL */
};

/* Goes on by a shortest way to an edge that meets the goal, and gives that edge, or NO_EDGE. */
uint32_t path_extend(const struct closed_loop *loop, GArray *path, struct path_goal goal);

/*
 * Marks each node from which a marked one can be reached. Only those that are `allowed` are marked
 * or passed through, unless that is NULL.
 */
void mark_ancestors(const struct closed_loop *loop, bool *marked, const bool *allowed);

#endif
