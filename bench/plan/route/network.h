/* A flow network with no capacities, whose arcs cost 0 or 1, kept in 12 bytes an arc. */
#ifndef PLCBENCH_PLAN_ROUTE_NETWORK_H
#define PLCBENCH_PLAN_ROUTE_NETWORK_H

#include "plan/route/graph.h"

#define ARC_FLOWS (UINT32_C(1) << 30)

enum direction {
    FORWARD,
    BACKWARD
};

/* The arcs that leave each node, or those that enter it; sorted by the node at their other end. */
struct side {
    uint32_t *first;
    uint32_t *arcs;
};

typedef struct network {
    uint32_t node_count;
    struct side sides[2];
    uint32_t *flow;  /* for each arc of the FORWARD side */
    int32_t *excess; /* what each node has to send, or if negative to receive */
    bool is_counting;
} Network;

/* Calls network_add_arc() for every arc. It is called twice, and must do the same both times. */
typedef void arc_lister(struct network *network, const void *context);

struct network *network_new(size_t nodes, arc_lister *list, const void *context,
                            struct error *error);
void network_add_arc(struct network *network, uint32_t tail, uint32_t arc);
void network_free(struct network *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Network, network_free)

/* Where, on one side of a node, the arc with this other end is. It must exist. */
size_t network_find_arc(const struct network *network, enum direction side, uint32_t node,
                        uint32_t other);

/* Brings every excess to zero, at the least cost. */
bool network_solve(struct network *network, struct error *error);

#endif
