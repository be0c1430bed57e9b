#include "spec/expression/conversions.h"

#include "spec/arithmetic.h"
#include "spec/expression/functions.h"
#include "spec/expression/operators.h"

#include <string.h>

struct conversion {
    bool states_source;
    bool truncates;
    bool is_foreign; /* to or from a string, a date or BCD */
    enum number_type source;
    enum number_type target;
};

static bool read_type(const char *name, enum number_type *type, struct conversion *conversion)
{
    if (iec_type_named(name, type))
        return true;
    conversion->is_foreign = true;
    return strstr(name, "STRING") || strstr(name, "BCD") || strstr(name, "DATE") ||
           strcmp(name, "TIME_OF_DAY") == 0 || strcmp(name, "TOD") == 0 || strcmp(name, "DT") == 0;
}

static bool read_name(const char *name, struct conversion *conversion)
{
    g_autofree char *upper = g_ascii_strup(name, -1);
    *conversion = (struct conversion){.truncates = g_str_has_prefix(upper, "TRUNC"),
                                      .target = NUMBER_WHOLE_LITERAL};
    if (conversion->truncates)
        return strcmp(upper, "TRUNC") == 0 ||
               (upper[strlen("TRUNC")] == '_' &&
                iec_type_named(upper + strlen("TRUNC_"), &conversion->target));
    if (g_str_has_prefix(upper, "TO_"))
        return read_type(upper + strlen("TO_"), &conversion->target, conversion);
    char *to = strstr(upper, "_TO_");
    if (!to)
        return false;
    *to = '\0';
    conversion->states_source = strcmp(upper, "ANY") != 0;
    return (!conversion->states_source || read_type(upper, &conversion->source, conversion)) &&
           read_type(to + strlen("_TO_"), &conversion->target, conversion);
}

bool conversion_exists(const char *name)
{
    struct conversion conversion;
    return read_name(name, &conversion);
}

static struct value time_unit(const struct frame *frame, struct place place)
{
    bool is_second = frame_has(frame, TRAIT_TIMES_CONVERT_TO_SECONDS, place);
    return value_constant(is_second ? SECOND : MILLISECOND, NUMBER_TIME);
}

static struct value count_time(const struct frame *frame, struct value time,
                               enum number_type target, struct place place)
{
    enum number_type type = number_type_is_whole(target) ? NUMBER_INT64 : NUMBER_FLOAT64;
    struct value unit = value_convert(frame, time_unit(frame, place), type);
    return operate(frame, OPERATOR_DIVIDE, value_convert(frame, time, type), unit, place);
}

static struct value round_real(const struct frame *frame, struct value real,
                               struct conversion conversion, struct place place)
{
    if (conversion.truncates)
        return function_of_real(frame, REAL_TRUNCATE, real);
    if (frame_has(frame, TRAIT_TIES_ROUND_AWAY, place))
        real = function_of_real(frame, REAL_ROUND_AWAY, real);
    if (!number_type_is_unsigned(conversion.target) ||
        !frame_has(frame, TRAIT_NEGATIVE_REALS_GIVE_ZERO, place))
        return real;
    return value_choose(frame, compare(frame, OPERATOR_LESS, real, value_whole(0), place),
                        value_zero(real.type), real, place);
}

static struct value convert_number(const struct frame *frame, struct value value,
                                   struct conversion conversion, struct place place)
{
    enum number_type target = conversion.target;
    if (target == NUMBER_NONE)
        return operate(frame, OPERATOR_UNEQUAL, value, value_whole(0), place);
    if (value.type == NUMBER_TIME && target != NUMBER_TIME)
        value = count_time(frame, value, target, place);
    else if (value.type != NUMBER_TIME && target == NUMBER_TIME)
        value = operate(frame, OPERATOR_MULTIPLY, time_unit(frame, place), value, place);
    else if (value_is_real(value) && number_type_is_whole(target))
        value = round_real(frame, value, conversion, place);
    return value_convert(frame, value, target);
}

struct value conversion_call(const struct frame *frame, const char *name, struct value value,
                             struct place place)
{
    struct conversion conversion;
    (void)read_name(name, &conversion);
    if (conversion.is_foreign)
        return value_foreign(frame, place, "an output depends on the function %.60s", name);
    /* Some tools let a REAL go into the likes of INT_TO_DINT, and round it on the way. */
    if (conversion.states_source && value.kind != VALUE_FOREIGN &&
        !(value_is_real(value) && number_type_is_whole(conversion.source)))
        value = value_fit(frame, value, conversion.source, name, place);
    if (value_is_boolean(value))
        value = value_choose(frame, value.slot, value_whole(1), value_whole(0), place);
    value = value_narrow(frame, value_require_number(frame, value, place));
    return value.kind == VALUE_FOREIGN ? value : convert_number(frame, value, conversion, place);
}
