/* A number as one or two registers. */
#ifndef PLCBENCH_DRIVERS_MODBUS_WORDS_H
#define PLCBENCH_DRIVERS_MODBUS_WORDS_H

#include "base/number.h"
#include <stdint.h>

/* The order of a value's bytes on the wire, A being the most significant. */
enum byte_order {
    ORDER_ABCD = 0,
    ORDER_CDAB = 1, /* the words swapped */
    ORDER_BADC = 2, /* the bytes of each word swapped */
    ORDER_DCBA = ORDER_CDAB | ORDER_BADC,
};

extern const char *const ORDER_NAMES[];

unsigned modbus_word_count(enum number_type type);
/* The type must be able to hold the value. */
void modbus_put_number(uint16_t *words, double raw, enum number_type type, enum byte_order order);
double modbus_get_number(const uint16_t *words, enum number_type type, enum byte_order order);

#endif
