/* What a run in closed loop reports between the operator's steps. */
#ifndef PLCBENCH_RUN_STEP_HAPPENING_H
#define PLCBENCH_RUN_STEP_HAPPENING_H

#include "spec/plant/plant.h"

enum happening_kind {
    /* A new value of a *track*. */
    HAPPENING_STATE,
    HAPPENING_VARIABLE,
    HAPPENING_INPUT,
    HAPPENING_OUTPUT,
    /* These are of a property. */
    HAPPENING_CALLED,
    HAPPENING_ANSWERED, /* its value is the time that it took, in microseconds */
    HAPPENING_UNTIMED,  /* answered, but a delay of the bench hides whether that was in time */
    HAPPENING_REACHED,
    HAPPENING_VIOLATED, /* or put in doubt; the step that follows says which */
};

enum {
    TRACK_KINDS = HAPPENING_CALLED
};

extern const char *const HAPPENING_NAMES[];

struct happening {
    enum happening_kind kind;
    uint32_t index; /* of the automaton, variable, signal or property */
    nanos at;       /* on the plant's clock; 0 for how things stand at its start */
    double value;   /* a state is its index */
};

/* How many things a kind can be about, and the name of one. */
size_t happening_subjects(const struct plant *plant, enum happening_kind kind);
const char *happening_subject(const struct plant *plant, enum happening_kind kind, size_t index);
/* Of a track that is no state. */
bool happening_is_numeric(const struct plant *plant, enum happening_kind kind, size_t index);
/* Whether it could be one of this plant's. */
bool happening_fits(const struct plant *plant, const struct happening *happening);
/* A new string, as "rod.Out" or "push = 1". It is a track's. */
char *happening_text(const struct plant *plant, const struct happening *happening);

#endif
