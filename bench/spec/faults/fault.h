/* The single faults that someone might make in programming a specification. */
#ifndef PLCBENCH_SPEC_FAULTS_FAULT_H
#define PLCBENCH_SPEC_FAULTS_FAULT_H

#include "spec/program.h"

enum fault_kind {
    /* The basic ones, which use no name that is not there already. */
    FAULT_NEGATED,
    FAULT_LEFT_DROPPED,
    FAULT_RIGHT_DROPPED,
    FAULT_OTHER_OPCODE, /* AND for OR, the other priority, another kind of timer */
    FAULT_OTHER_DELAY,
    FAULT_WRONG_TARGET,
    FAULT_NO_ACTION,

    FAULT_LOST_EDGE,
    FAULT_OTHER_EDGE,
    FAULT_OTHER_BOUND, /* < for <=, and the like */
    FAULT_OTHER_NUMBER,
    FAULT_MISSING_RUNG,
    FAULT_SWAPPED_RUNGS,
    FAULT_WRONG_NAME,
    FAULT_ADDED_TERM, /* a contact or a branch */

    /* The rest are outside the model, and are tried only for a purpose. */
    FAULT_STUCK_SIGNAL, /* `other` is its slot, and `amount` its level */
    FAULT_INVERTED_SIGNAL,
    /* A timer goes on where it was interrupted. No mutant can do that; only a batch can. */
    FAULT_RETENTIVE,
    FAULT_KINDS,
};

/* How soon a test should look for it. */
enum fault_rank {
    RANK_BASIC,
    RANK_NEAR, /* it uses no other name, or one that is written close by */
    RANK_FAR,
};

struct fault {
    enum fault_kind kind : 8;
    enum fault_rank rank : 8;
    enum opcode opcode : 8; /* the other one; or AND for an added contact, and OR for a branch */
    bool is_negated;        /* the added term, or what stands for a lost edge */
    uint32_t site;          /* or rung */
    uint32_t other;         /* the site of a wrong target, the other rung, or a name's slot */
    uint32_t instruction;   /* the first that it touches */
    int64_t amount;         /* the other delay, the other number, or the least time retained */
};

/* A fault at a site, with the rest still to be filled in. */
struct fault fault_at(const struct program *program, enum fault_kind kind, size_t site);
/* The index of the timer whose site it is at. */
uint32_t fault_timer(const struct program *program, const struct fault *fault);
/* Whether it changes only when a timer expires, and no instruction. */
bool fault_is_of_time(const struct fault *fault);
/* Whether two sites are one number in the source, which was compiled twice. */
bool fault_sites_are_one_number(const struct program *program, size_t first, size_t second);
/* Whether no earlier site is the same number. */
bool fault_site_is_first_of_number(const struct program *program, size_t site);
/* The name that it brings in, or SLOT_FALSE. */
slot_index fault_other_slot(const struct fault *fault);

/* The equation, rung or transition that has it. Its text may be NULL. */
struct rung fault_rung(const struct program *program, const struct fault *fault);
/* New strings: "'TEMP' is dropped", "TEMP were missing", and, of a modelled one, the first with its
 * place. */
char *fault_change(const struct program *program, const struct fault *fault);
char *fault_as_if(const struct program *program, const struct fault *fault);
char *fault_describe(const struct program *program, const struct fault *fault);

#endif
