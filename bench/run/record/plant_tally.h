/* Adds up the happenings of a run in closed loop. Its memory does not grow. */
#ifndef PLCBENCH_RUN_RECORD_PLANT_TALLY_H
#define PLCBENCH_RUN_RECORD_PLANT_TALLY_H

#include "run/step/happening.h"

enum {
    TIMELINE_LENGTH = 600
};

/* The latest changes of the tracks since the PLC was initialised. */
struct timeline_window {
    uint32_t segment;
    nanos from;
    nanos until;
    double *before[TRACK_KINDS]; /* each track's value at `from` */
    size_t count;                /* of all so far; the ring has the last of them */
    struct happening ring[TIMELINE_LENGTH];
};

struct automaton_tally {
    size_t state;
    size_t moves;
    size_t cycles; /* returns to its initial state */
};

struct property_tally {
    size_t calls; /* or how often an `always_reachable` was reached */
    size_t answers;
    size_t untimed;
    nanos shortest;
    nanos longest;
    nanos total;
};

typedef struct plant_tally {
    const struct plant *plant;
    struct automaton_tally *automata;
    struct property_tally *properties;
    bool has_moved;
    bool has_output_changed;
    struct timeline_window latest;
    struct timeline_window at_finding;
    bool has_finding;
    bool has_failure; /* that finding is one */
} PlantTally;

/* The plant must outlive it. */
struct plant_tally *plant_tally_new(const struct plant *plant);
void plant_tally_free(struct plant_tally *tally);

/* The PLC is about to be initialised. */
void plant_tally_begin(struct plant_tally *tally, uint32_t segment);
void plant_tally_add(struct plant_tally *tally, const struct happening *happening);
/* Keeps what led up to the first failure, or until there is one, to the first other finding. */
void plant_tally_note_finding(struct plant_tally *tally, bool fails);

/* That, or with no finding the end of the run. */
const struct timeline_window *plant_tally_window(const struct plant_tally *tally);
size_t window_length(const struct timeline_window *window);
/* The oldest first. */
const struct happening *window_happening(const struct timeline_window *window, size_t index);

/* Why the run so far would prove nothing, or NULL. */
const char *plant_tally_idleness(const struct plant_tally *tally);

#endif
