#include "spec/card.h"

#include "base/words.h"

#include <string.h>

static void let_through(struct card *card, nanos now)
{
    struct bits arrived = {0};
    for (struct bits left = card->pending; bits_any(left);) {
        size_t channel = bits_take_lowest(&left);
        bits_set(&arrived, channel, card->due[channel] <= now);
    }
    values_take(&card->through, &card->given, arrived, card->numeric->signals);
    card->pending = bits_without(card->pending, arrived);
}

void card_read(struct card *card, nanos now, struct values *values)
{
    if (bits_any(card->pending))
        let_through(card, now);
    struct bits levels = bits_xor(card->through.bits, card->inverted);
    values->bits = bits_or(bits_without(levels, card->stuck_low), card->stuck_high);
    for (size_t i = 0; i < card->numeric->count; i++)
        values->numbers[i] = card->through.numbers[i] * (1 + card->gain_error[i]);
}

void card_write(struct card *card, const struct values *values, nanos now)
{
    struct bits changed = values_differing(&card->given, values, card->numeric->signals);
    if (!bits_any(changed))
        return;
    let_through(card, now);
    values_take(&card->given, values, changed, card->numeric->signals);
    /* A number that keeps moving, as on a ramp, still comes through once in each lag. */
    struct bits starting = bits_without(changed, bits_and(card->pending, card->numeric->signals));
    while (bits_any(starting)) {
        size_t channel = bits_take_lowest(&starting);
        card->due[channel] = now + card->lag[channel];
    }
    card->pending = values_differing(&card->given, &card->through, card->numeric->signals);
}

void card_preset(struct card *card, const struct values *values)
{
    card->through = *values;
    card->given = card->through;
    card->pending = (struct bits){0};
}

static bool break_number(struct card *card, size_t number, const char *kind)
{
    double gain = 0;
    if (!words_equal(kind, "stuck-0") &&
        (!g_str_has_prefix(kind, "gain:") || number_parse(kind + strlen("gain:"), &gain)))
        return false;
    card->gain_error[number] = gain - 1;
    return true;
}

bool card_break(struct card *card, size_t channel, const char *kind)
{
    nanos lag = 0;
    if (g_str_has_prefix(kind, "slow:") && !duration_parse(kind + strlen("slow:"), &lag))
        card->lag[channel] += lag;
    else if (quantities_find(card->numeric, channel))
        return break_number(card, quantities_number(card->numeric, channel), kind);
    else if (words_equal(kind, "stuck-0"))
        bits_set(&card->stuck_low, channel, true);
    else if (words_equal(kind, "stuck-1"))
        bits_set(&card->stuck_high, channel, true);
    else if (words_equal(kind, "inverted"))
        bits_set(&card->inverted, channel, true);
    else
        return false;
    return true;
}
