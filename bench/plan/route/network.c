#include "plan/route/network.h"

#include "base/memory.h"

#include <string.h>

void network_add_arc(struct network *network, uint32_t tail, uint32_t arc)
{
    struct side *out = &network->sides[FORWARD];
    if (network->is_counting) {
        out->first[tail + 1]++;
        network->sides[BACKWARD].first[arc_node(arc) + 1]++;
    } else {
        out->arcs[out->first[tail]++] = arc;
    }
}

/* Filling a side moves each node's `first` to where the next node's was. */
static void rewind_side(struct side *side, size_t nodes)
{
    memmove(side->first + 1, side->first, nodes * sizeof side->first[0]);
    side->first[0] = 0;
}

/* Going through one side in order leaves the other sorted. */
static void transpose(const struct side *from, struct side *to, size_t nodes)
{
    for (uint32_t node = 0; node < nodes; node++) {
        for (size_t i = from->first[node]; i < from->first[node + 1]; i++)
            to->arcs[to->first[arc_node(from->arcs[i])]++] = node | (from->arcs[i] & ARC_COSTS);
    }
    rewind_side(to, nodes);
}

static bool build(struct network *network, arc_lister *list, const void *context,
                  struct error *error)
{
    size_t nodes = network->node_count;
    struct side *out = &network->sides[FORWARD];
    struct side *in = &network->sides[BACKWARD];
    out->first = memory_take(nodes + 1, sizeof(uint32_t), error);
    in->first = memory_take(nodes + 1, sizeof(uint32_t), error);
    network->excess = memory_take(nodes, sizeof(int32_t), error);
    if (!out->first || !in->first || !network->excess)
        return false;
    network->is_counting = true;
    list(network, context);
    network->is_counting = false;
    for (size_t i = 0; i < nodes; i++) {
        out->first[i + 1] += out->first[i];
        in->first[i + 1] += in->first[i];
    }

    size_t arcs = out->first[nodes];
    if (!memory_can_spare(arcs, 3 * sizeof(uint32_t), error))
        return false;
    out->arcs = memory_take(arcs, sizeof(uint32_t), error);
    in->arcs = memory_take(arcs, sizeof(uint32_t), error);
    network->flow = memory_take(arcs, sizeof(uint32_t), error);
    if (!out->arcs || !in->arcs || !network->flow)
        return false;
    list(network, context);
    rewind_side(out, nodes);
    transpose(out, in, nodes);
    transpose(in, out, nodes);
    return true;
}

struct network *network_new(size_t nodes, arc_lister *list, const void *context,
                            struct error *error)
{
    struct network *network = g_new0(struct network, 1);
    network->node_count = (uint32_t)nodes;
    if (!build(network, list, context, error))
        g_clear_pointer(&network, network_free);
    return network;
}

void network_free(struct network *network)
{
    if (!network)
        return;
    for (int side = FORWARD; side <= BACKWARD; side++) {
        g_free(network->sides[side].first);
        g_free(network->sides[side].arcs);
    }
    g_free(network->flow);
    g_free(network->excess);
    g_free(network);
}

size_t network_find_arc(const struct network *network, enum direction side, uint32_t node,
                        uint32_t other)
{
    const struct side *arcs = &network->sides[side];
    size_t low = arcs->first[node];
    size_t high = arcs->first[node + 1] - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (arc_node(arcs->arcs[middle]) < other)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
