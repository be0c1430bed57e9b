#include "base/values.h"

#include <math.h>

struct bits values_differing(const struct values *a, const struct values *b, struct bits numeric)
{
    struct bits differing = bits_xor(a->bits, b->bits);
    for (size_t i = 0; bits_any(numeric); i++) {
        bool are_both_nan = isnan(a->numbers[i]) && isnan(b->numbers[i]);
        bits_set(&differing, bits_take_lowest(&numeric),
                 a->numbers[i] != b->numbers[i] && !are_both_nan);
    }
    return differing;
}

void values_take(struct values *to, const struct values *from, struct bits chosen,
                 struct bits numeric)
{
    to->bits = bits_or(bits_without(to->bits, chosen), bits_and(from->bits, chosen));
    for (size_t i = 0; bits_any(numeric); i++) {
        if (bits_get(chosen, bits_take_lowest(&numeric)))
            to->numbers[i] = from->numbers[i];
    }
}

static bool band_holds(struct band band, double value)
{
    return isfinite(value) && value >= band.low && value <= band.high;
}

static struct bits numeric_in(const struct expectation *expected)
{
    return expected->bands ? expected->bands->numeric : (struct bits){0};
}

/* One that checks nothing may have no bands. */
static struct bits numeric_in_both(const struct expectation *a, const struct expectation *b)
{
    return bits_and(numeric_in(a), numeric_in(b));
}

struct bits expectation_failed_by(const struct expectation *expected, const struct values *observed)
{
    struct bits wrong = bits_xor(expected->values, observed->bits);
    struct bits left = numeric_in(expected);
    for (size_t i = 0; bits_any(left); i++)
        bits_set(&wrong, bits_take_lowest(&left),
                 !band_holds(expected->bands->of[i], observed->numbers[i]));
    return bits_and(wrong, expected->checked);
}

struct bits expectation_conflicts(const struct expectation *a, const struct expectation *b)
{
    struct bits apart = bits_xor(a->values, b->values);
    struct bits left = numeric_in_both(a, b);
    for (size_t i = 0; bits_any(left); i++) {
        struct band first = a->bands->of[i];
        struct band second = b->bands->of[i];
        bits_set(&apart, bits_take_lowest(&left),
                 first.high < second.low || second.high < first.low);
    }
    return bits_and(apart, bits_and(a->checked, b->checked));
}

struct bits expectation_agrees(const struct expectation *a, const struct expectation *b)
{
    struct bits unlike = bits_xor(a->values, b->values);
    struct bits left = numeric_in_both(a, b);
    for (size_t i = 0; bits_any(left); i++) {
        struct band first = a->bands->of[i];
        struct band second = b->bands->of[i];
        bits_set(&unlike, bits_take_lowest(&left),
                 first.low != second.low || first.high != second.high);
    }
    return bits_without(bits_and(a->checked, b->checked), unlike);
}

struct bits expectation_strays(const struct expectation *a, const struct expectation *b,
                               const struct values *observed)
{
    struct bits strays =
        bits_and(bits_xor(a->values, observed->bits), bits_xor(b->values, observed->bits));
    struct bits left = numeric_in_both(a, b);
    for (size_t i = 0; bits_any(left); i++) {
        struct band hull = {fmin(a->bands->of[i].low, b->bands->of[i].low),
                            fmax(a->bands->of[i].high, b->bands->of[i].high)};
        bits_set(&strays, bits_take_lowest(&left), !band_holds(hull, observed->numbers[i]));
    }
    return bits_and(strays, bits_and(a->checked, b->checked));
}

struct bits expectation_mismatch(const struct expectation *expected, struct bits observed)
{
    return bits_and(bits_xor(expected->values, observed), expected->checked);
}

bool expectation_equal(const struct expectation *a, const struct expectation *b)
{
    return bits_equal(a->values, b->values) && bits_equal(a->checked, b->checked);
}

void expectation_format(const struct expectation *expected, size_t count, char *text)
{
    bits_format(expected->values, count, text);
    for (size_t i = 0; i < count; i++) {
        if (!bits_get(expected->checked, i))
            text[i] = '-';
    }
}
