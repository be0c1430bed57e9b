/*
 * Goldberg and Tarjan's push-relabel method on the tight arcs, first in, first out. Each node is
 * labelled with a lower bound on its distance from a need, and surplus runs down the labels.
 */
#include "plan/route/solver.h"

struct pusher {
    struct solver *solver;
    struct network *network;
    const struct side *out;
    const struct side *in;
    uint32_t *label;
    size_t head; /* of the ring of nodes that have surplus and a label */
    size_t waiting;
    size_t work; /* since the labels were last exact */
};

static bool is_tight(const struct solver *solver, uint32_t tail, uint32_t head, uint32_t arc)
{
    return solver->price[head] - solver->price[tail] == (int32_t)arc_cost(arc);
}

static void enqueue(struct pusher *pusher, uint32_t node)
{
    size_t at = pusher->head + pusher->waiting++;
    pusher->solver
        ->queue[at < pusher->network->node_count ? at : at - pusher->network->node_count] = node;
}

static void label_predecessors(struct pusher *pusher, uint32_t node)
{
    uint32_t *label = pusher->label;
    for (size_t i = pusher->in->first[node]; i < pusher->in->first[node + 1]; i++) {
        uint32_t tail = arc_node(pusher->in->arcs[i]);
        if (label[tail] == UNREACHED && is_tight(pusher->solver, tail, node, pusher->in->arcs[i])) {
            label[tail] = label[node] + 1;
            enqueue(pusher, tail);
        }
    }
    for (size_t i = pusher->out->first[node]; i < pusher->out->first[node + 1]; i++) {
        uint32_t head = arc_node(pusher->out->arcs[i]);
        if ((pusher->out->arcs[i] & ARC_FLOWS) && label[head] == UNREACHED) {
            label[head] = label[node] + 1;
            enqueue(pusher, head);
        }
    }
}

/*
 * Makes every label exact by a breadth-first search, and queues the surplus that can reach a need.
 */
static void relabel_all(struct pusher *pusher)
{
    struct network *network = pusher->network;
    pusher->head = pusher->waiting = pusher->work = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        pusher->label[node] = network->excess[node] < 0 ? 0 : UNREACHED;
        pusher->solver->cursor[node] = 0;
        if (network->excess[node] < 0)
            enqueue(pusher, node);
    }
    for (size_t done = 0; done < pusher->waiting; done++)
        label_predecessors(pusher, pusher->solver->queue[done]);
    pusher->waiting = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (network->excess[node] > 0 && pusher->label[node] != UNREACHED)
            enqueue(pusher, node);
    }
}

/* Along the arc at `position` on the FORWARD side, or back along the one on the BACKWARD side. */
static void push(struct pusher *pusher, uint32_t node, enum direction side, size_t position)
{
    struct network *network = pusher->network;
    uint32_t *near = &network->sides[side].arcs[position];
    uint32_t next = arc_node(*near);
    size_t far_position = network_find_arc(network, !side, next, node);
    uint32_t *far = &network->sides[!side].arcs[far_position];
    uint32_t *flow = &network->flow[side == FORWARD ? position : far_position];
    int32_t had = network->excess[next];
    int32_t amount =
        side == FORWARD ? network->excess[node] : MIN(network->excess[node], (int32_t)*flow);
    /* A need takes only what it lacks: the rest would have to come back. */
    if (had < 0)
        amount = MIN(amount, -had);

    *flow = side == FORWARD ? *flow + (uint32_t)amount : *flow - (uint32_t)amount;
    *near = *flow > 0 ? *near | ARC_FLOWS : *near & ~ARC_FLOWS;
    *far = *flow > 0 ? *far | ARC_FLOWS : *far & ~ARC_FLOWS;
    network->excess[node] -= amount;
    network->excess[next] += amount;
    if (had < 0)
        pusher->solver->unrouted -= (size_t)amount;
    else if (had == 0)
        enqueue(pusher, next);
}

/* A node's moves are numbered: first back along the arcs that bring it flow, then along its own. */
struct moves {
    size_t in_first;
    size_t out_first;
    uint32_t in_count;
    uint32_t count;
};

static struct moves moves_of(const struct pusher *pusher, uint32_t node)
{
    struct moves moves = {.in_first = pusher->in->first[node],
                          .out_first = pusher->out->first[node]};
    moves.in_count = (uint32_t)(pusher->in->first[node + 1] - moves.in_first);
    moves.count = moves.in_count + (uint32_t)(pusher->out->first[node + 1] - moves.out_first);
    return moves;
}

/* The label that a move leads to, or UNREACHED if it cannot be made. */
static inline uint32_t label_after(const struct pusher *pusher, uint32_t node,
                                   const struct moves *moves, uint32_t move)
{
    if (move < moves->in_count) {
        uint32_t arc = pusher->in->arcs[moves->in_first + move];
        return arc & ARC_FLOWS ? pusher->label[arc_node(arc)] : UNREACHED;
    }
    uint32_t arc = pusher->out->arcs[moves->out_first + move - moves->in_count];
    return is_tight(pusher->solver, node, arc_node(arc), arc) ? pusher->label[arc_node(arc)]
                                                              : UNREACHED;
}

static void relabel(struct pusher *pusher, uint32_t node, const struct moves *moves)
{
    uint32_t lowest = UNREACHED;
    for (uint32_t move = 0; move < moves->count; move++) {
        uint32_t label = label_after(pusher, node, moves, move);
        if (label < lowest) {
            lowest = label;
            pusher->solver->cursor[node] = move;
        }
    }
    pusher->label[node] = lowest >= pusher->network->node_count ? UNREACHED : lowest + 1;
    pusher->work += moves->count + 1;
}

static void discharge(struct pusher *pusher, uint32_t node)
{
    struct moves moves = moves_of(pusher, node);
    uint32_t *move = &pusher->solver->cursor[node];
    while (pusher->network->excess[node] > 0 && pusher->label[node] != UNREACHED) {
        if (*move == moves.count)
            relabel(pusher, node, &moves);
        else if (label_after(pusher, node, &moves, *move) >= pusher->label[node])
            ++*move;
        else if (*move < moves.in_count)
            push(pusher, node, BACKWARD, moves.in_first + *move);
        else
            push(pusher, node, FORWARD, moves.out_first + *move - moves.in_count);
    }
}

void solver_push(struct solver *solver)
{
    struct network *network = solver->network;
    struct pusher pusher = {solver, network, &network->sides[FORWARD], &network->sides[BACKWARD],
                            .label = solver->distance};
    /* Labels go stale as needs are met. They are renewed after a share of the work that renewing
     * takes. */
    size_t patience = (network->node_count + pusher.out->first[network->node_count]) / 4;
    relabel_all(&pusher);
    while (pusher.waiting > 0 && solver->unrouted > 0) {
        uint32_t node = solver->queue[pusher.head];
        pusher.head = pusher.head + 1 == network->node_count ? 0 : pusher.head + 1;
        pusher.waiting--;
        discharge(&pusher, node);
        if (pusher.work > patience)
            relabel_all(&pusher);
    }
}
