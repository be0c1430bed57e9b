#include "drivers/wiring.h"

GPtrArray *points_with_role(const GPtrArray *points, enum point_role role)
{
    GPtrArray *chosen = g_ptr_array_new();
    for (size_t i = 0; i < points->len; i++) {
        if (point_at(points, i)->role == role)
            g_ptr_array_add(chosen, g_ptr_array_index(points, i));
    }
    return chosen;
}

bool point_is_driven(const struct point *point)
{
    return point->role == POINT_INPUT || point->role == POINT_RESET;
}

bool point_wire_level(const struct point *point, const struct levels *levels)
{
    bool value =
        point->role == POINT_RESET ? levels->reset : bits_get(levels->inputs.bits, point->index);
    return value != point->invert;
}

double point_wire_number(const struct point *point, const struct levels *levels)
{
    return quantity_to_raw(&point->quantity, levels->inputs.numbers[point->number]);
}

void point_store(const struct point *point, bool wire_level, struct values *values)
{
    bits_set(&values->bits, point->index, wire_level != point->invert);
}

void point_store_number(const struct point *point, double raw, struct values *values)
{
    values->numbers[point->number] = quantity_from_raw(&point->quantity, raw);
}

bool device_shares_link(const struct device *a, const struct device *b)
{
    return a->type == b->type && a->link && g_strcmp0(a->link, b->link) == 0;
}
