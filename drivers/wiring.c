#include "drivers/wiring.h"

bool point_is_driven(const struct point *point)
{
    return point->role == POINT_INPUT || point->role == POINT_RESET;
}

bool point_wire_level(const struct point *point, const struct levels *levels)
{
    bool value =
        point->role == POINT_RESET ? levels->reset : bits_get(levels->inputs, point->index);
    return value != point->invert;
}

void point_store(const struct point *point, bool wire_level, struct bits *values)
{
    bits_set(values, point->index, wire_level != point->invert);
}

bool device_shares_link(const struct device *a, const struct device *b)
{
    return a->type == b->type && a->link && g_strcmp0(a->link, b->link) == 0;
}
