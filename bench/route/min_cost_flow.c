/*
 * Min-cost flow by the primal-dual method. Each node has a price, such that no arc is cheaper than
 * the difference between its ends' prices. Flow moves only along "tight" arcs, which cost exactly
 * that, so whatever has been routed is routed optimally. A round reprices by shortest paths, which
 * makes paths from surplus to need tight, and then fills those as Dinic's algorithm does.
 *
 * Rounds alternate between searching forward from surplus and backward from need. One direction
 * alone serves just one far node a round when a large surplus, or need, is spread over many.
 */
#include "base/memory.h"
#include "base/terminal.h"
#include "route/network.h"

#include <string.h>

#define UNREACHED UINT32_MAX

struct solver {
    struct network *network;
    int32_t *price;
    uint32_t *distance; /* in cost while repricing, and in arcs while filling */
    uint32_t *cursor;
    uint32_t *queue;      /* also the path, while filling */
    struct table buckets; /* for each distance: its latest entry + 1 */
    struct table entries; /* struct link: a node, and the entry before it + 1 */
    size_t unrouted;

    /* For the round at hand. `sign` turns the backward search into a forward one. */
    enum direction direction;
    int32_t sign;
    const struct side *along;
    const struct side *against;
    struct error *error;
};

static int32_t surplus(const struct solver *solver, uint32_t node)
{
    return solver->sign * solver->network->excess[node];
}

static uint32_t slack(const struct solver *solver, uint32_t node, uint32_t arc)
{
    return arc_cost(arc) +
           (uint32_t)(solver->sign * (solver->price[node] - solver->price[arc_node(arc)]));
}

static bool offer(struct solver *solver, uint32_t node, uint32_t distance)
{
    if (distance >= solver->distance[node])
        return true;
    solver->distance[node] = distance;
    if (!table_extend(&solver->buckets, (size_t)distance + 1, solver->error))
        return false;
    struct link entry = {node, TABLE_AT(&solver->buckets, uint32_t, distance)};
    TABLE_AT(&solver->buckets, uint32_t, distance) = (uint32_t)solver->entries.count + 1;
    return table_append(&solver->entries, &entry, solver->error);
}

static bool offer_neighbours(struct solver *solver, uint32_t node, uint32_t distance)
{
    const struct side *along = solver->along;
    const struct side *against = solver->against;
    for (size_t i = along->first[node]; i < along->first[node + 1]; i++) {
        uint32_t next = arc_node(along->arcs[i]);
        if (solver->distance[next] > distance &&
            !offer(solver, next, distance + slack(solver, node, along->arcs[i])))
            return false;
    }
    for (size_t i = against->first[node]; i < against->first[node + 1]; i++) {
        if ((against->arcs[i] & ARC_FLOWS) && !offer(solver, arc_node(against->arcs[i]), distance))
            return false;
    }
    return true;
}

/* Dijkstra's algorithm on buckets. It stops at the distance where the last needy node is met. */
static bool search_cheapest(struct solver *solver, size_t needy, uint32_t *farthest)
{
    for (uint32_t distance = 0; needy > 0 && distance < solver->buckets.count; distance++) {
        *farthest = distance;
        for (uint32_t latest;
             needy > 0 && (latest = TABLE_AT(&solver->buckets, uint32_t, distance)) != 0;) {
            struct link entry = TABLE_AT(&solver->entries, struct link, latest - 1);
            TABLE_AT(&solver->buckets, uint32_t, distance) = entry.arc;
            if (solver->distance[entry.tail] != distance)
                continue;
            needy -= surplus(solver, entry.tail) < 0;
            if (!offer_neighbours(solver, entry.tail, distance))
                return false;
        }
    }
    return true;
}

static bool reprice(struct solver *solver)
{
    size_t nodes = solver->network->node_count;
    size_t needy = 0;
    uint32_t farthest = 0;
    memset(solver->distance, 0xff, nodes * sizeof(uint32_t));
    solver->buckets.count = 0;
    solver->entries.count = 0;
    for (uint32_t node = 0; node < nodes; node++) {
        needy += surplus(solver, node) < 0;
        if (surplus(solver, node) > 0 && !offer(solver, node, 0))
            return false;
    }
    if (!search_cheapest(solver, needy, &farthest))
        return false;
    for (size_t node = 0; node < nodes; node++)
        solver->price[node] +=
            solver->sign * ((int32_t)MIN(solver->distance[node], farthest) - (int32_t)farthest);
    return true;
}

/* Numbers the nodes by how many usable arcs lie between them and the nearest surplus. */
static void layer(struct solver *solver)
{
    const struct side *along = solver->along;
    const struct side *against = solver->against;
    uint32_t *level = solver->distance;
    size_t length = 0;
    for (uint32_t node = 0; node < solver->network->node_count; node++) {
        level[node] = surplus(solver, node) > 0 ? 0 : UNREACHED;
        if (level[node] == 0)
            solver->queue[length++] = node;
    }
    for (size_t done = 0; done < length; done++) {
        uint32_t node = solver->queue[done];
        solver->cursor[node] = 0;
        for (size_t i = along->first[node]; i < along->first[node + 1]; i++) {
            uint32_t next = arc_node(along->arcs[i]);
            if (level[next] == UNREACHED && slack(solver, node, along->arcs[i]) == 0)
                level[solver->queue[length++] = next] = level[node] + 1;
        }
        for (size_t i = against->first[node]; i < against->first[node + 1]; i++) {
            uint32_t next = arc_node(against->arcs[i]);
            if ((against->arcs[i] & ARC_FLOWS) && level[next] == UNREACHED)
                level[solver->queue[length++] = next] = level[node] + 1;
        }
    }
}

/* A node's cursor counts through the arcs that it can follow, then those whose flow it can undo. */
static uint32_t next_usable(struct solver *solver, uint32_t node)
{
    const uint32_t *along = solver->along->arcs + solver->along->first[node];
    const uint32_t *against = solver->against->arcs + solver->against->first[node];
    uint32_t along_count = solver->along->first[node + 1] - solver->along->first[node];
    uint32_t total = along_count + solver->against->first[node + 1] - solver->against->first[node];
    uint32_t wanted = solver->distance[node] + 1;
    for (uint32_t *at = &solver->cursor[node]; *at < total; ++*at) {
        uint32_t arc = *at < along_count ? along[*at] : against[*at - along_count];
        if (*at < along_count
                ? solver->distance[arc_node(arc)] == wanted && slack(solver, node, arc) == 0
                : (arc & ARC_FLOWS) && solver->distance[arc_node(arc)] == wanted)
            return arc_node(arc);
    }
    return NO_NODE;
}

struct hop {
    bool undoes;
    size_t positions[2]; /* on each side */
};

static struct hop hop_at_cursor(const struct solver *solver, uint32_t node, uint32_t next)
{
    uint32_t along_count = solver->along->first[node + 1] - solver->along->first[node];
    struct hop hop = {.undoes = solver->cursor[node] >= along_count};
    enum direction near = hop.undoes ? !solver->direction : solver->direction;
    hop.positions[near] = solver->network->sides[near].first[node] + solver->cursor[node] -
                          (hop.undoes ? along_count : 0);
    hop.positions[!near] = network_find_arc(solver->network, !near, next, node);
    return hop;
}

static void push(struct solver *solver, struct hop hop, uint32_t amount)
{
    struct network *network = solver->network;
    uint32_t *flow = &network->flow[hop.positions[FORWARD]];
    *flow = hop.undoes ? *flow - amount : *flow + amount;
    for (int side = FORWARD; side <= BACKWARD; side++) {
        uint32_t *arc = &network->sides[side].arcs[hop.positions[side]];
        *arc = *flow > 0 ? *arc | ARC_FLOWS : *arc & ~ARC_FLOWS;
    }
}

static void augment(struct solver *solver, size_t length)
{
    const uint32_t *path = solver->queue;
    uint32_t amount = (uint32_t)MIN(surplus(solver, path[0]), -surplus(solver, path[length - 1]));
    for (size_t i = 0; amount > 1 && i + 1 < length; i++) {
        struct hop hop = hop_at_cursor(solver, path[i], path[i + 1]);
        if (hop.undoes)
            amount = MIN(amount, solver->network->flow[hop.positions[FORWARD]]);
    }
    for (size_t i = 0; i + 1 < length; i++)
        push(solver, hop_at_cursor(solver, path[i], path[i + 1]), amount);
    solver->network->excess[path[0]] -= solver->sign * (int32_t)amount;
    solver->network->excess[path[length - 1]] += solver->sign * (int32_t)amount;
    solver->unrouted -= amount;
}

static void drain(struct solver *solver, uint32_t start)
{
    uint32_t *path = solver->queue;
    size_t length = 1;
    path[0] = start;
    while (length > 0 && surplus(solver, start) > 0) {
        uint32_t node = path[length - 1];
        if (surplus(solver, node) < 0) {
            augment(solver, length);
            length = 1;
            continue;
        }
        uint32_t next = next_usable(solver, node);
        if (next != NO_NODE)
            path[length++] = next;
        else
            solver->distance[path[--length]] = UNREACHED;
    }
}

/* Returns how much it routed. */
static size_t fill(struct solver *solver)
{
    size_t before = solver->unrouted;
    layer(solver);
    for (uint32_t node = 0; node < solver->network->node_count; node++) {
        if (surplus(solver, node) > 0)
            drain(solver, node);
    }
    return before - solver->unrouted;
}

static bool solve(struct solver *solver)
{
    for (uint32_t node = 0; node < solver->network->node_count; node++)
        solver->unrouted += (size_t)MAX(solver->network->excess[node], 0);
    for (enum direction direction = FORWARD; solver->unrouted > 0; direction = !direction) {
        solver->direction = direction;
        solver->sign = direction == FORWARD ? 1 : -1;
        solver->along = &solver->network->sides[direction];
        solver->against = &solver->network->sides[!direction];
        if (!reprice(solver))
            return false;
        size_t routed = fill(solver);
        if (routed == 0)
            return error_set(solver->error, ERROR_BENCH,
                             "internal error: a flow problem has no solution");
        while (solver->unrouted > 0 && routed > solver->unrouted / 8)
            routed = fill(solver);
        terminal_activity("planning: %zu connections left to route", solver->unrouted);
    }
    return true;
}

bool network_solve(struct network *network, struct error *error)
{
    size_t nodes = network->node_count;
    g_autofree int32_t *prices = memory_take(nodes, sizeof(int32_t), error);
    g_autofree uint32_t *work = memory_take(3 * nodes, sizeof(uint32_t), error);
    if (!prices || !work)
        return false;
    struct solver solver = {network,
                            prices,
                            work,
                            work + nodes,
                            work + 2 * nodes,
                            TABLE_OF(uint32_t),
                            TABLE_OF(struct link),
                            .error = error};
    bool solved = solve(&solver);
    table_clear(&solver.buckets);
    table_clear(&solver.entries);
    return solved;
}
