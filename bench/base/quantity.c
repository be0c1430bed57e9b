#include "base/quantity.h"

#include <float.h>
#include <math.h>

struct quantity quantity_of_type(enum number_type type)
{
    return (struct quantity){.type = type,
                             .range = {number_type_lowest(type), number_type_highest(type)}};
}

bool quantity_has_own_range(const struct quantity *quantity)
{
    return quantity->is_scaled || quantity->range.low > number_type_lowest(quantity->type) ||
           quantity->range.high < number_type_highest(quantity->type);
}

static double raw_span(const struct quantity *quantity)
{
    return quantity->raw_at_high - quantity->raw_at_low;
}

static double span(const struct quantity *quantity)
{
    return quantity->range.high - quantity->range.low;
}

double quantity_to_raw(const struct quantity *quantity, double value)
{
    if (quantity->is_scaled)
        value = quantity->raw_at_low +
                (value - quantity->range.low) * raw_span(quantity) / span(quantity);
    if (quantity->type == NUMBER_FLOAT32)
        return (float)value;
    return number_type_is_whole(quantity->type) ? round(value) : value;
}

double quantity_from_raw(const struct quantity *quantity, double raw)
{
    if (!quantity->is_scaled)
        return raw;
    return quantity->range.low + (raw - quantity->raw_at_low) * span(quantity) / raw_span(quantity);
}

double quantity_nearest(const struct quantity *quantity, double value)
{
    return quantity_from_raw(quantity, quantity_to_raw(quantity, value));
}

double quantity_resolution(const struct quantity *quantity, double value)
{
    double raw_step = 1;
    if (!number_type_is_whole(quantity->type)) {
        int exponent = 0;
        int digits = quantity->type == NUMBER_FLOAT32 ? FLT_MANT_DIG : DBL_MANT_DIG;
        frexp(fmax(fabs(quantity_to_raw(quantity, value)), FLT_MIN), &exponent);
        raw_step = ldexp(1, exponent - digits);
    }
    return quantity->is_scaled ? raw_step * fabs(span(quantity) / raw_span(quantity)) : raw_step;
}

double quantity_slack(const struct quantity *quantity, double value)
{
    const double share_of_a_count = 1e-4;
    /* A float32 holds 0.7 as 0.699999988, which is to match ">=0.7". */
    return quantity_resolution(quantity, value) *
           (number_type_is_whole(quantity->type) ? share_of_a_count : 0.5);
}

bool quantity_check(const struct quantity *quantity, double value, struct error *error)
{
    if (!(value >= quantity->range.low && value <= quantity->range.high))
        return error_set(error, ERROR_INPUT, "is out of range; write a value from %s to %s",
                         number_typed(quantity->range.low).text,
                         number_typed(quantity->range.high).text);
    if (number_type_is_whole(quantity->type) && !quantity->is_scaled && value != rint(value))
        return error_set(error, ERROR_INPUT,
                         "has a fraction, which an %s cannot hold; write a whole number, or give "
                         "the signal 'raw' and 'range'",
                         number_type_name(quantity->type));
    return true;
}

struct number_text quantity_text(const struct quantity *quantity, double value)
{
    if (!quantity->is_scaled || !isfinite(value))
        return number_exact(value, quantity->type);
    /* One digit more than tells two counts apart, so that rounding cannot seem to cross a limit. */
    double scale = pow(10, fmax(1 + ceil(-log10(quantity_resolution(quantity, value))), 0));
    return number_typed(rint(value * scale) / scale);
}

void quantities_add(struct quantities *quantities, size_t signal, struct quantity quantity)
{
    quantity.signal = signal;
    quantities->of = g_renew(struct quantity, quantities->of, quantities->count + 1);
    quantities->of[quantities->count++] = quantity;
    bits_set(&quantities->signals, signal, true);
}

void quantities_clear(struct quantities *quantities)
{
    g_free(quantities->of);
    *quantities = (struct quantities){0};
}

size_t quantities_number(const struct quantities *quantities, size_t signal)
{
    return bits_count_below(quantities->signals, signal);
}

const struct quantity *quantities_find(const struct quantities *quantities, size_t signal)
{
    return bits_get(quantities->signals, signal)
               ? &quantities->of[quantities_number(quantities, signal)]
               : NULL;
}

struct number_text quantities_text(const struct quantities *quantities, const struct values *values,
                                   size_t signal)
{
    const struct quantity *quantity = quantities_find(quantities, signal);
    if (!quantity)
        return number_typed(bits_get(values->bits, signal));
    return quantity_text(quantity, values->numbers[quantities_number(quantities, signal)]);
}
