/* What a specification makes of a run's failures. All its strings are its own. */
#ifndef PLCBENCH_RUN_RECORD_DIAGNOSIS_H
#define PLCBENCH_RUN_RECORD_DIAGNOSIS_H

#include "base/json.h"
#include "run/record/ledger.h"
#include "spec/faults/fault.h"

/* An equation, a rung or a transition. */
struct citation {
    const char *name;
    struct place place;
    const char *text; /* these two may be NULL */
    const char *requirement;
};

struct suspect {
    struct citation where;
    const char *change; /* "behaves as if P1_FAULT were missing" */
    struct fault fault;
};

struct named_value {
    const char *name;
    const char *value;
};

/* Something that drives a wrong output, with the values that the specification had there. */
struct evidence {
    const char *output;
    struct citation where;
    GArray *values; /* struct named_value */
};

/* Of one of the ledger's findings. */
struct explanation {
    size_t leader;    /* the first finding with the same cause, which stands for them all */
    unsigned count;   /* of a leader: how often they were met together */
    GArray *suspects; /* struct suspect, the best first; only a leader has any */
    GArray *evidence;
    bool is_partial;      /* they explain it only some of the times that it was met */
    bool blames_sequence; /* the specification does just what the PLC did */
};

typedef struct diagnosis {
    GArray *explanations;
    GStringChunk *strings;
} Diagnosis;

/* Each finding stands for itself, and has no suspects. */
struct diagnosis *diagnosis_new(const struct ledger *ledger);
void diagnosis_free(struct diagnosis *diagnosis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagnosis, diagnosis_free)

/* A copy that lasts as long as the diagnosis; NULL for NULL. */
const char *diagnosis_keep(struct diagnosis *diagnosis, const char *text);

/* These take NULL for a run with no diagnosis. The first then gives NULL. */
struct explanation *diagnosis_of(const struct diagnosis *diagnosis, size_t finding);
bool diagnosis_is_leader(const struct diagnosis *diagnosis, size_t finding);
/* How many findings are left out, since another stands for them. */
size_t diagnosis_merged_count(const struct diagnosis *diagnosis);
/* The finding, with the count of all that it stands for. */
struct finding diagnosis_finding(const struct diagnosis *diagnosis, const struct ledger *ledger,
                                 size_t index);

/* Those that explain every failure; NULL if no single change does. */
const GArray *diagnosis_suspects(const struct diagnosis *diagnosis, const struct ledger *ledger);

/* New strings: the whole in a sentence; "P2_RUN, line 12 (FDS-3.3)"; "a = 1, level = 80". */
char *diagnosis_conclusion(const struct diagnosis *diagnosis, const struct ledger *ledger);
char *citation_text(const struct citation *citation);
char *evidence_values_text(const struct evidence *evidence);

/* Adds its keys to a finding's object, or to the result. */
void diagnosis_put_finding(json_t *object, const struct diagnosis *diagnosis,
                           const struct ledger *ledger, size_t index);
void diagnosis_put_result(json_t *result, const struct diagnosis *diagnosis,
                          const struct ledger *ledger);

#endif
