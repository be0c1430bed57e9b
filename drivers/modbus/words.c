#include "drivers/modbus/words.h"

#include "drivers/pattern.h"

#include <glib.h>

/* libmodbus has the likes of these for floats alone, and their order differs between its versions.
 */

const char *const ORDER_NAMES[] = {"ABCD", "CDAB", "BADC", "DCBA", NULL};

unsigned modbus_word_count(enum number_type type)
{
    return type > NUMBER_UINT16 ? 2 : 1;
}

static uint16_t in_order(uint16_t word, enum byte_order order)
{
    return order & ORDER_BADC ? GUINT16_SWAP_LE_BE(word) : word;
}

void modbus_put_number(uint16_t *words, double raw, enum number_type type, enum byte_order order)
{
    uint32_t pattern = number_to_pattern(raw, type);
    if (modbus_word_count(type) == 1) {
        words[0] = in_order((uint16_t)pattern, order);
        return;
    }
    size_t high = order & ORDER_CDAB ? 1 : 0;
    words[high] = in_order((uint16_t)(pattern >> 16), order);
    words[1 - high] = in_order((uint16_t)pattern, order);
}

double modbus_get_number(const uint16_t *words, enum number_type type, enum byte_order order)
{
    if (modbus_word_count(type) == 1)
        return number_from_pattern(in_order(words[0], order), type);
    size_t high = order & ORDER_CDAB ? 1 : 0;
    uint32_t pattern =
        (uint32_t)in_order(words[high], order) << 16 | in_order(words[1 - high], order);
    return number_from_pattern(pattern, type);
}
