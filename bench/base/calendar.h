/* Times of day and dates, in the local time zone. Instants are seconds since 1970. */
#ifndef PLCBENCH_BASE_CALENDAR_H
#define PLCBENCH_BASE_CALENDAR_H

#include "base/error.h"

#include <time.h>

/*
 * Reads "22:00", "22:00:30" or "2026-01-31 22:00". A time of day means its first occurrence after
 * `after`. One that daylight saving skips means the end of the gap; one that it repeats, the first.
 */
bool calendar_parse_time(const char *option, const char *text, time_t after, time_t *instant,
                         struct error *error);

/* Reads "2026-01-31", and gives the start of the day that is `days_later`. */
bool calendar_parse_date(const char *option, const char *text, int days_later, time_t *instant,
                         struct error *error);

struct calendar_text {
    char text[40];
};

/* "2026-01-31 22:00:00" */
struct calendar_text calendar_format(time_t instant);
/* Reads a UTC timestamp as records hold them; 0 if it is none. */
time_t calendar_from_timestamp(const char *text);

#endif
