/* A raw number as the bits that a PLC keeps it in: two's complement, or IEEE 754. */
#ifndef PLCBENCH_DRIVERS_PATTERN_H
#define PLCBENCH_DRIVERS_PATTERN_H

#include "base/number.h"
#include <stdint.h>

/* The type must be able to hold the value. One of 16 bits uses the lower half. */
uint32_t number_to_pattern(double raw, enum number_type type);
double number_from_pattern(uint32_t pattern, enum number_type type);

#endif
