#include "base/calendar.h"

enum {
    SECONDS_A_DAY = 24 * 3600,
    WIDEST_OFFSET = 15 * 3600, /* of any zone from UTC */
};

/* What the wall clock shows at an instant, counted as if it were UTC. */
static time_t wall_reading(time_t instant)
{
    struct tm local;
    tzset();
    return localtime_r(&instant, &local) ? timegm(&local) : instant;
}

/* Walking forward by minutes needs no knowledge of how the zone's offset changes. */
static time_t first_instant_showing(time_t reading)
{
    time_t instant = reading - WIDEST_OFFSET;
    while (wall_reading(instant) < reading)
        instant += 60;
    return instant;
}

static bool matches(const char *text, const char *format, struct tm *fields)
{
    *fields = (struct tm){.tm_year = 70, .tm_mday = 1};
    const char *rest = strptime(text, format, fields);
    return rest && *rest == '\0' &&
           g_date_valid_dmy((GDateDay)fields->tm_mday, (GDateMonth)(fields->tm_mon + 1),
                            (GDateYear)(fields->tm_year + 1900));
}

bool calendar_parse_time(const char *option, const char *text, time_t after, time_t *instant,
                         struct error *error)
{
    static const char *const DATED[] = {"%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M",
                                        "%Y-%m-%dT%H:%M:%S"};
    struct tm fields;
    if (matches(text, "%H:%M", &fields) || matches(text, "%H:%M:%S", &fields)) {
        time_t reading = wall_reading(after) / SECONDS_A_DAY * SECONDS_A_DAY + timegm(&fields);
        while ((*instant = first_instant_showing(reading)) <= after)
            reading += SECONDS_A_DAY;
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(DATED); i++) {
        if (matches(text, DATED[i], &fields)) {
            *instant = first_instant_showing(timegm(&fields));
            return *instant > after ||
                   error_set(error, ERROR_INPUT, "%s %s: that is too early; give a later time",
                             option, text);
        }
    }
    return error_set(error, ERROR_INPUT, "%s %s: write a time like 22:00 or '2026-01-31 22:00'",
                     option, text);
}

bool calendar_parse_date(const char *option, const char *text, int days_later, time_t *instant,
                         struct error *error)
{
    struct tm fields;
    if (!matches(text, "%Y-%m-%d", &fields))
        return error_set(error, ERROR_INPUT, "%s %s: write a date like 2026-01-31", option, text);
    *instant = first_instant_showing(timegm(&fields) + (time_t)days_later * SECONDS_A_DAY);
    return true;
}

struct calendar_text calendar_format(time_t instant)
{
    struct calendar_text result = {"?"};
    struct tm local;
    tzset();
    if (localtime_r(&instant, &local))
        strftime(result.text, sizeof result.text, "%Y-%m-%d %H:%M:%S", &local);
    return result;
}

time_t calendar_from_timestamp(const char *text)
{
    struct tm fields;
    return matches(text, "%Y-%m-%dT%H:%M:%SZ", &fields) ? timegm(&fields) : 0;
}
