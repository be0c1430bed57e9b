#include "drivers/pattern.h"

#include <string.h>

uint32_t number_to_pattern(double raw, enum number_type type)
{
    uint32_t pattern = 0;
    if (type != NUMBER_FLOAT32)
        return (uint32_t)(int64_t)raw;
    memcpy(&pattern, &(float){(float)raw}, sizeof pattern);
    return pattern;
}

double number_from_pattern(uint32_t pattern, enum number_type type)
{
    float real = 0;
    if (type == NUMBER_INT16)
        return (int16_t)pattern;
    if (type == NUMBER_INT32)
        return (int32_t)pattern;
    if (type != NUMBER_FLOAT32)
        return pattern;
    memcpy(&real, &pattern, sizeof real);
    return real;
}
