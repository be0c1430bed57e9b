/*
 * The values of one direction's signals, and what is expected of the outputs.
 *
 * Every signal has a bit, which for a numeric one is 0. The numeric ones also have a number each,
 * in the same order: the first of them has number 0, whatever its bit.
 */
#ifndef PLCBENCH_BASE_VALUES_H
#define PLCBENCH_BASE_VALUES_H

#include "base/bits.h"

enum {
    MAX_NUMBERS = 64 /* in each direction */
};

struct values {
    struct bits bits;
    double numbers[MAX_NUMBERS];
};

/* The values that match, with both ends. NaN and infinity lie in none. */
struct band {
    double low;
    double high;
};

struct bands {
    struct bits numeric; /* the outputs that have one */
    struct band of[MAX_NUMBERS];
};

/* What outputs should be. `values` is 0 wherever `checked` is, and for a numeric output. */
struct expectation {
    struct bits values;
    struct bits checked;
    const struct bands *bands; /* NULL if there are none, or only the Booleans matter */
};

/* The signals that differ, of which the `numeric` ones go by their numbers. */
struct bits values_differing(const struct values *a, const struct values *b, struct bits numeric);
/* Copies the chosen signals. */
void values_take(struct values *to, const struct values *from, struct bits chosen,
                 struct bits numeric);

/* The checked outputs that do not match. The first knows nothing of numbers. */
struct bits expectation_mismatch(const struct expectation *expected, struct bits observed);
struct bits expectation_failed_by(const struct expectation *expected,
                                  const struct values *observed);
/* The outputs that both check, and of which no value could match both. */
struct bits expectation_conflicts(const struct expectation *a, const struct expectation *b);
/* The outputs that both check, and expect alike. */
struct bits expectation_agrees(const struct expectation *a, const struct expectation *b);
/* The outputs that both check, and that match neither, nor lie between the two. */
struct bits expectation_strays(const struct expectation *a, const struct expectation *b,
                               const struct values *observed);
/* It knows nothing of numbers. */
bool expectation_equal(const struct expectation *a, const struct expectation *b);
/* As bits_format(), with '-' for an output that is not checked. */
void expectation_format(const struct expectation *expected, size_t count, char *text);

#endif
