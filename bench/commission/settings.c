#include "commission/settings.h"

#include "base/words.h"

#include <string.h>

bool settings_check_name(const struct bench *bench, const char *name, struct error *error)
{
    return names_find(bench->signals.inputs, name) >= 0 ||
           names_find(bench->signals.outputs, name) >= 0 ||
           error_set(error, ERROR_INPUT, "%s has no signal '%s'; 'io list' shows them all",
                     bench->path, name);
}

static bool take_number(const struct point *point, const char *text, struct values *inputs,
                        struct error *error)
{
    double *value = &inputs->numbers[point->number];
    const char *problem = number_parse(text, value);
    if (problem)
        return error_set(error, ERROR_INPUT, "%s: '%s' %s", point->name, text, problem);
    return quantity_check(&point->quantity, *value, error) ||
           error_prefix(error, "%s: '%s' ", point->name, text);
}

bool settings_take(const struct bench *bench, const char *setting, struct values *inputs,
                   struct error *error)
{
    const char *equals = strrchr(setting, '=');
    if (!equals)
        return error_set(error, ERROR_INPUT, "'%s': write it as NAME=0 or NAME=1, or with a number",
                         setting);
    g_autofree char *name = g_strndup(setting, (size_t)(equals - setting));
    int input = names_find(bench->signals.inputs, name);
    if (input < 0)
        return settings_check_name(bench, name, error) &&
               error_set(error, ERROR_INPUT, "'%s' is an output of the PLC; only inputs can be set",
                         name);
    const struct point *point = bench_find_point(bench, POINT_INPUT, (size_t)input);
    if (point->is_numeric)
        return take_number(point, equals + 1, inputs, error);
    bool value = false;
    if (!words_parse_boolean(equals + 1, &value))
        return error_set(error, ERROR_INPUT, "'%s': write it as NAME=0 or NAME=1", setting);
    bits_set(&inputs->bits, point->index, value);
    return true;
}
