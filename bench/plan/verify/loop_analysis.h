/* What can be proved of a controller in closed loop with its plant. */
#ifndef PLCBENCH_PLAN_VERIFY_LOOP_ANALYSIS_H
#define PLCBENCH_PLAN_VERIFY_LOOP_ANALYSIS_H

#include "sequence/sequence.h"
#include "spec/plant/plant.h"

enum standing {
    STANDING_PROVED,
    STANDING_VIOLATED,
    STANDING_UNDECIDED,
};

extern const char *const STANDING_NAMES[];

/* A property of the plant, or something that is asked of every loop. */
struct claim {
    const char *kind; /* a key of a plant file, "deadlock" or "convergence" */
    char *text;
    struct place place; /* with no file if nobody wrote it */
    enum standing standing;
    bool is_vacuous;  /* a response that is never called for */
    GPtrArray *story; /* of a violation: strings */
    char *segment;    /* that plays the story; NULL if none can */
};

typedef struct loop_analysis {
    size_t states;
    size_t stable_states;
    GArray *claims;
    GPtrArray *limits;        /* strings: what the proofs leave out */
    struct sequence *stories; /* NULL if none can be played */
} LoopAnalysis;

/* The plant has the program's signals. Both must outlive the result. */
struct loop_analysis *loop_analysis_run(const struct program *program, const struct plant *plant,
                                        struct error *error);
void loop_analysis_free(struct loop_analysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LoopAnalysis, loop_analysis_free)

const struct claim *loop_analysis_claim(const struct loop_analysis *analysis, size_t index);
size_t loop_analysis_count(const struct loop_analysis *analysis, enum standing standing);

#endif
