#include "base/memory.h"
#include "base/terminal.h"
#include "plan/route/solver.h"

#include <string.h>

/* Dijkstra's algorithm on buckets. `sign` turns the backward search into a forward one. */
struct search {
    struct solver *solver;
    int32_t sign;
    const struct side *along;
    const struct side *against;
};

static int32_t surplus(const struct search *search, uint32_t node)
{
    return search->sign * search->solver->network->excess[node];
}

static bool offer(struct solver *solver, uint32_t node, uint32_t distance)
{
    solver->distance[node] = distance;
    if (distance >= solver->buckets.count &&
        !table_extend(&solver->buckets, (size_t)distance + 1, solver->error))
        return false;
    struct link entry = {node, TABLE_AT(&solver->buckets, uint32_t, distance)};
    TABLE_AT(&solver->buckets, uint32_t, distance) = (uint32_t)solver->entries.count + 1;
    return table_append(&solver->entries, &entry, solver->error);
}

static bool offer_neighbours(const struct search *search, uint32_t node, uint32_t distance)
{
    struct solver *solver = search->solver;
    const struct side *along = search->along;
    const struct side *against = search->against;
    for (size_t i = along->first[node]; i < along->first[node + 1]; i++) {
        uint32_t next = arc_node(along->arcs[i]);
        uint32_t through = distance + arc_cost(along->arcs[i]) +
                           (uint32_t)(search->sign * (solver->price[node] - solver->price[next]));
        if (through < solver->distance[next] && !offer(solver, next, through))
            return false;
    }
    for (size_t i = against->first[node]; i < against->first[node + 1]; i++) {
        uint32_t next = arc_node(against->arcs[i]);
        if ((against->arcs[i] & ARC_FLOWS) && distance < solver->distance[next] &&
            !offer(solver, next, distance))
            return false;
    }
    return true;
}

/* It stops at the distance where the last needy node is met. */
static bool search_cheapest(const struct search *search, size_t needy, uint32_t *farthest)
{
    struct solver *solver = search->solver;
    for (uint32_t distance = 0; needy > 0 && distance < solver->buckets.count; distance++) {
        *farthest = distance;
        for (uint32_t latest;
             needy > 0 && (latest = TABLE_AT(&solver->buckets, uint32_t, distance)) != 0;) {
            struct link entry = TABLE_AT(&solver->entries, struct link, latest - 1);
            TABLE_AT(&solver->buckets, uint32_t, distance) = entry.arc;
            if (solver->distance[entry.tail] != distance)
                continue;
            needy -= surplus(search, entry.tail) < 0;
            if (!offer_neighbours(search, entry.tail, distance))
                return false;
        }
    }
    return true;
}

bool solver_reprice(struct solver *solver, enum direction direction)
{
    const struct network *network = solver->network;
    struct search search = {solver, direction == FORWARD ? 1 : -1, &network->sides[direction],
                            &network->sides[!direction]};
    size_t needy = 0;
    uint32_t farthest = 0;
    memset(solver->distance, 0xff, network->node_count * sizeof(uint32_t));
    solver->buckets.count = 0;
    solver->entries.count = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        needy += surplus(&search, node) < 0;
        if (surplus(&search, node) > 0 && !offer(solver, node, 0))
            return false;
    }
    if (!search_cheapest(&search, needy, &farthest))
        return false;
    for (size_t node = 0; node < network->node_count; node++)
        solver->price[node] +=
            search.sign * ((int32_t)MIN(solver->distance[node], farthest) - (int32_t)farthest);
    return true;
}

/* One direction alone would serve a single far node a round, where a large surplus or need is
 * spread over many. */
static bool solve(struct solver *solver)
{
    for (uint32_t node = 0; node < solver->network->node_count; node++)
        solver->unrouted += (size_t)MAX(solver->network->excess[node], 0);
    for (enum direction direction = FORWARD; solver->unrouted > 0; direction = !direction) {
        size_t before = solver->unrouted;
        if (!solver_reprice(solver, direction))
            return false;
        solver_push(solver);
        if (solver->unrouted == before)
            return error_set(solver->error, ERROR_BENCH,
                             "internal error: a flow problem has no solution");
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
