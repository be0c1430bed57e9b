/*
 * What is applied to a PLC and what it should show, stretch by stretch in time. Its signals are in
 * the program's order. Times count from the first step of their segment.
 */
#ifndef PLCBENCH_PLAN_SIMULATE_TRACE_H
#define PLCBENCH_PLAN_SIMULATE_TRACE_H

#include "base/key_set.h"
#include "sequence/number_cell.h"
#include "sequence/timeline.h"

enum stretch_kind {
    STRETCH_START, /* the PLC is initialised with these inputs */
    STRETCH_WRITE,
    STRETCH_STAY,
};

struct stretch {
    nanos begin;
    nanos end;
    nanos checked_from; /* within these, the bench surely sees any mismatch */
    nanos checked_to;
    uint32_t inputs; /* these two are numbered by the trace */
    uint32_t outputs;
    enum stretch_kind kind : 8;
    bool is_unplaced; /* it must not begin at a boundary, which the bench could not place */
};

struct expected_outputs {
    struct bits values;
    struct bits checked;
    struct number_cell cells[MAX_NUMBERS];
};

typedef struct trace {
    const struct signals *signals;
    struct timing timing;
    nanos age; /* of the PLC at a segment's first step; more than 0 */
    struct table stretches;
    struct key_set inputs;
    struct key_set outputs;
    /* Once memory has run out, what it gives is safe to use but means nothing. */
    bool is_exhausted;
    struct error exhaustion;
} Trace;

/* The signals must outlive it. */
struct trace *trace_new(const struct signals *signals, const struct timing *timing);
void trace_free(struct trace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trace, trace_free)

/* Adds a key to a set that shares the trace's fate: the number is 0 once the trace is exhausted. */
uint32_t trace_number_in(struct trace *trace, struct key_set *set, const void *key);

/* Equal values get the same number. What is not checked does not count. */
uint32_t trace_number_inputs(struct trace *trace, const struct values *inputs);
uint32_t trace_number_outputs(struct trace *trace, const struct expected_outputs *outputs);
void trace_inputs(const struct trace *trace, uint32_t number, struct values *inputs);
void trace_outputs(const struct trace *trace, uint32_t number, struct expected_outputs *outputs);

/* A Boolean input is 0 or 1. The second gives the same inputs but for that one. */
double trace_input_value(const struct trace *trace, uint32_t inputs, size_t input);
uint32_t trace_with_input(struct trace *trace, uint32_t inputs, size_t input, double value);

struct bits trace_checked(const struct trace *trace, uint32_t outputs);
/* The outputs that two expectations treat differently. */
struct bits trace_differing(const struct trace *trace, uint32_t a, uint32_t b);
uint32_t trace_unchecking(struct trace *trace, uint32_t outputs, struct bits unchecked);

void trace_append(struct trace *trace, const struct stretch *stretch);

static inline const struct stretch *trace_stretch(const struct trace *trace, size_t index)
{
    return &TABLE_AT(&trace->stretches, struct stretch, index);
}

#endif
