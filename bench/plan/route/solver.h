/*
 * Min-cost flow by the primal-dual method. Each node has a price, such that no arc is cheaper than
 * the difference between its ends' prices. Flow moves only along "tight" arcs, which cost exactly
 * that, so whatever has been routed is routed optimally. Repricing makes new arcs tight, and
 * pushing then routes all that they can carry; the two take turns until no surplus is left.
 */
#ifndef PLCBENCH_PLAN_ROUTE_SOLVER_H
#define PLCBENCH_PLAN_ROUTE_SOLVER_H

#include "plan/route/network.h"

#define UNREACHED UINT32_MAX

struct solver {
    struct network *network;
    int32_t *price;
    uint32_t *distance; /* in cost while repricing, and in arcs to the nearest need while pushing */
    uint32_t *cursor;
    uint32_t *queue;
    struct table buckets; /* for each distance: its latest entry + 1 */
    struct table entries; /* struct link: a node, and the entry before it + 1 */
    size_t unrouted;
    struct error *error;
};

/*
 * Makes the cheapest paths tight: FORWARD, to each need from its nearest surplus; BACKWARD, from
 * each surplus to its nearest need.
 */
bool solver_reprice(struct solver *solver, enum direction direction);

/* Routes as much as the tight arcs allow. What is left of a surplus may have moved along them. */
void solver_push(struct solver *solver);

#endif
