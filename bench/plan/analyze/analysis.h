/* All that `analyze` finds out about a specification. */
#ifndef PLCBENCH_PLAN_ANALYZE_ANALYSIS_H
#define PLCBENCH_PLAN_ANALYZE_ANALYSIS_H

#include "plan/generate/options.h"
#include "spec/program.h"

/* Long lists hold only this many examples. */
enum {
    MOST_EXAMPLES = 20
};

/* A couple that no single change of an input reaches. */
struct missed_couple {
    char *state;
    char *inputs;
};

struct broken_never {
    char *text;
    unsigned line;
    GPtrArray *steps; /* strings: a shortest path to it from power-up */
};

/* What `gen` would make with one method. */
struct estimate {
    bool is_known;
    bool is_exact; /* or else a lower bound */
    size_t steps;
    nanos duration;
};

typedef struct analysis {
    const struct program *program;
    bool is_split; /* the counts are sums over its parts */
    size_t states;
    size_t couples;
    size_t sic_testable;
    unsigned settle_scans;
    GArray *missed;               /* struct missed_couple */
    GPtrArray *loops;             /* see loops.h */
    GArray *broken_nevers;        /* struct broken_never */
    GPtrArray *unreachable_steps; /* strings */
    GPtrArray *dead_ends;         /* strings */
    GPtrArray *shared_outputs;    /* for each class of states, an array of their labels */
    GPtrArray *indistinguishable; /* likewise; NULL if that could not be told */
    GPtrArray *parts;             /* see parts.h */
    GPtrArray *elements;          /* see dependencies.h */
    size_t method_count;
    struct estimate methods[METHOD_FULL + 1];
} Analysis;

/* The program must outlive the result. */
struct analysis *analysis_run(const struct program *program, struct error *error);
void analysis_free(struct analysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Analysis, analysis_free)

/* Whether it shows a loop, a broken `never`, an unreachable step or a dead end. */
bool analysis_found_something(const struct analysis *analysis);
double analysis_sic_rate(const struct analysis *analysis);

#endif
