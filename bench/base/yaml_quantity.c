#include "base/yaml_quantity.h"

#include "base/names.h"
#include "base/yaml_fields.h"

#include <math.h>
#include <string.h>

/* The two raw values, or with no scaling the ends of the range, must fit the type. */
static bool check_ends(const struct node *node, enum number_type type, double first, double second,
                       struct error *error)
{
    double lowest = number_type_lowest(type);
    double highest = number_type_highest(type);
    if (fmin(first, second) < lowest || fmax(first, second) > highest)
        return error_at(
            error, node->place,
            "the type %s holds only %s to %s; choose one that holds these, such as uint16 or int32",
            number_type_name(type), number_typed(lowest).text, number_typed(highest).text);
    return !number_type_is_whole(type) || (first == rint(first) && second == rint(second)) ||
           error_at(error, node->place,
                    "the type %s holds only whole numbers; write two of those, or scale the signal "
                    "with 'raw' and 'range'",
                    number_type_name(type));
}

static bool read_scaling(const struct node *map, struct quantity *quantity, struct error *error)
{
    const struct node *raw = node_get(map, "raw");
    const struct node *range = node_get(map, "range");
    if (raw && !range)
        return error_at(error, raw->place, "say what these stand for: add 'range', as in [0, 100]");
    if (!range)
        return true;
    if (!field_pair(map, "range", &quantity->range.low, &quantity->range.high, error) ||
        !field_pair(map, "raw", &quantity->raw_at_low, &quantity->raw_at_high, error))
        return false;
    if (quantity->range.low > quantity->range.high)
        return error_at(error, range->place,
                        "write the lower end first; for a falling scale, turn 'raw' round");
    quantity->is_scaled = raw != NULL;
    return raw ? check_ends(raw, quantity->type, quantity->raw_at_low, quantity->raw_at_high, error)
               : check_ends(range, quantity->type, quantity->range.low, quantity->range.high,
                            error);
}

static bool read_unit(const struct node *map, struct quantity *quantity, struct error *error)
{
    const char *unit = NULL;
    if (!field_text(map, "unit", &unit, error))
        return false;
    if (unit && g_strlcpy(quantity->unit, unit, sizeof quantity->unit) > MAX_UNIT_BYTES)
        return error_at(error, node_get(map, "unit")->place,
                        "a unit has at most %d bytes; shorten it", MAX_UNIT_BYTES);
    return !unit || name_check(unit, node_get(map, "unit")->place, error);
}

static bool read_tolerance(const struct node *map, struct quantity *quantity, struct error *error)
{
    struct tolerance *tolerance = &quantity->tolerance;
    const char *text = NULL;
    if (!field_text(map, "tolerance", &text, error))
        return false;
    if (!text)
        return true;
    const struct node *node = node_get(map, "tolerance");
    const char *problem = number_take(&text, &tolerance->amount);
    tolerance->is_percent = strcmp(text, "%") == 0;
    if (!problem && ((*text != '\0' && !tolerance->is_percent) || tolerance->amount < 0))
        problem = "is no tolerance; write it like 0.5 or 1%";
    if (problem)
        return error_at(error, node->place, "tolerance: '%s' %s", node->text, problem);
    double resolution = quantity_resolution(quantity, 0);
    if (!tolerance->is_percent && tolerance->amount > 0 &&
        2 * (tolerance->amount + quantity_slack(quantity, 0)) < resolution)
        return error_at(error, node->place,
                        "this tolerance is finer than the signal's resolution of %.3g; make it at "
                        "least half of that",
                        resolution);
    return true;
}

bool yaml_read_quantity(const struct node *map, enum number_type type, struct quantity *quantity,
                        struct error *error)
{
    *quantity = quantity_of_type(type);
    return read_scaling(map, quantity, error) && read_unit(map, quantity, error) &&
           read_tolerance(map, quantity, error);
}
