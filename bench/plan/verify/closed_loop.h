/*
 * Every state of a controller and its plant together, for any operator. The two take turns. Where
 * neither has anything left to answer, the operator may act, or any movement or timer may end.
 */
#ifndef PLCBENCH_PLAN_VERIFY_CLOSED_LOOP_H
#define PLCBENCH_PLAN_VERIFY_CLOSED_LOOP_H

#include "plan/search/search.h"

#define NO_EDGE UINT32_MAX

enum {
    MOST_BUTTONS_TOGETHER = 5 /* with more, they change one at a time */
};

/* Who has just had a turn. */
enum party {
    PARTY_PLANT,
    PARTY_OPERATOR, /* and the plant with the operator */
    PARTY_CONTROLLER,
};

struct loop_node {
    uint32_t controller; /* a state of the reference, or POWER_UP */
    uint32_t plant;
    enum party party;
    uint32_t truths;
    uint32_t first_edge;
    uint32_t entry; /* the last edge of a shortest way here; NO_EDGE at power-up */
    bool is_expanded;
    bool is_stable;
};

/* Timers of the controller, and movements of the plant. */
struct clocks {
    struct bits timers;
    struct bits movements;
};

struct loop_edge {
    uint32_t from;
    uint32_t to;
    uint32_t next;   /* of those from the same node */
    uint32_t served; /* the clocks that end or start again on it */
    uint32_t timer;  /* the controller's that expires + 1, or 0 */
};

enum hazard_kind {
    HAZARD_OSCILLATION,
    HAZARD_STOP,
    HAZARD_ASSUMPTION, /* the plant gives inputs that the specification rules out */
    HAZARD_KINDS,
};

typedef struct closed_loop {
    struct search *search;
    const struct plant *plant;
    struct table nodes; /* those that are nearest by single changes come first */
    struct table edges;
    bool is_whole; /* every node is expanded */
    struct bits
        sampled; /* the operator's numbers whose values that were tried do not stand for all */
    struct bits
        pulsing; /* outputs that the plant reads, and that change more than once in an answer */
    uint32_t hazards[HAZARD_KINDS]; /* the first node that leads to each, or NO_KEY */
    uint32_t *broken_rules;         /* likewise at which each `never` of the program holds */

    /* Private. */
    struct bits timers;          /* those that reach an output, a rule or a check */
    GArray *values[MAX_SIGNALS]; /* of each button */
    struct key_set keys;
    struct key_set truths;
    struct key_set clocks;
} ClosedLoop;

/* The search has the plant, and must outlive it. */
struct closed_loop *closed_loop_explore(struct search *search, struct error *error);
void closed_loop_free(struct closed_loop *loop);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ClosedLoop, closed_loop_free)

static inline const struct loop_node *loop_node(const struct closed_loop *loop, uint32_t node)
{
    return &TABLE_AT(&loop->nodes, struct loop_node, node);
}

static inline const struct loop_edge *loop_edge(const struct closed_loop *loop, uint32_t edge)
{
    return &TABLE_AT(&loop->edges, struct loop_edge, edge);
}

const struct truths *loop_truths(const struct closed_loop *loop, uint32_t node);
const struct clocks *loop_served(const struct closed_loop *loop, uint32_t edge);
struct clocks loop_running(const struct closed_loop *loop, uint32_t node);
void loop_signals(const struct closed_loop *loop, uint32_t node, struct values *inputs,
                  struct values *outputs);
/* The operator's Boolean inputs, if they are few enough to change together; else none. */
struct bits loop_joint_buttons(const struct closed_loop *loop);

#endif
