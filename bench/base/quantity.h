/* What a numeric signal measures, and what it can hold. Values are in engineering units. */
#ifndef PLCBENCH_BASE_QUANTITY_H
#define PLCBENCH_BASE_QUANTITY_H

#include "base/error.h"
#include "base/number.h"
#include "base/values.h"

enum {
    MAX_UNIT_BYTES = 24
};

struct tolerance {
    double amount;
    bool is_percent; /* of the expected value */
};

struct quantity {
    size_t signal;
    enum number_type type; /* of the raw value */
    struct band range;
    bool is_scaled;
    double raw_at_low; /* if it is scaled: the raw values at the two ends of the range */
    double raw_at_high;
    struct tolerance tolerance; /* of an expected value that gives none */
    char unit[MAX_UNIT_BYTES + 1];
};

/* Unscaled, and with the whole range of its type. */
struct quantity quantity_of_type(enum number_type type);
bool quantity_has_own_range(const struct quantity *quantity);

/* The raw value that is nearest, and the reverse. */
double quantity_to_raw(const struct quantity *quantity, double value);
double quantity_from_raw(const struct quantity *quantity, double raw);
/* The value that the signal really takes when it is given this one. */
double quantity_nearest(const struct quantity *quantity, double value);
/* The least change that the signal can show, about this value. */
double quantity_resolution(const struct quantity *quantity, double value);
/* How far a value may be off by the rounding of arithmetic alone. */
double quantity_slack(const struct quantity *quantity, double value);

/* Refuses a value that it cannot hold. The message is a phrase that follows the quoted text. */
bool quantity_check(const struct quantity *quantity, double value, struct error *error);
/* A value that was read, with no more digits than its resolution is worth. */
struct number_text quantity_text(const struct quantity *quantity, double value);

/* The numeric signals of one direction. */
struct quantities {
    struct bits signals;
    size_t count;
    struct quantity *of; /* by number; see values.h */
};

/* Makes a signal numeric. It must come after all that are so far, and there must be room. */
void quantities_add(struct quantities *quantities, size_t signal, struct quantity quantity);
void quantities_clear(struct quantities *quantities);
/* NULL for a Boolean signal. */
const struct quantity *quantities_find(const struct quantities *quantities, size_t signal);
/* A numeric signal's number. */
size_t quantities_number(const struct quantities *quantities, size_t signal);
/* The value of any signal, as "1" or "12.5". */
struct number_text quantities_text(const struct quantities *quantities, const struct values *values,
                                   size_t signal);

#endif
