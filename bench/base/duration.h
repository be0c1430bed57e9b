/* Instants and durations, and how people write them. */
#ifndef PLCBENCH_BASE_DURATION_H
#define PLCBENCH_BASE_DURATION_H

#include "base/error.h"

#include <stdint.h>
#include <time.h>

/* Nanoseconds: a duration, or an instant on a `struct clock`. */
typedef int64_t nanos;

#define MICROSECOND INT64_C(1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define LONGEST_DURATION (366 * DAY)
/* Later than any instant, yet safe to add to and to negate. */
#define FOREVER (INT64_MAX / 2)

/*
 * Reads "250ms", "1,5 s" or "T#1m30s". Returns NULL, or what is wrong and how to mend it, as a
 * phrase that follows the quoted text.
 */
const char *duration_parse(const char *text, nanos *duration);

/* The same for a command's option, whose value is left alone if `text` is NULL. */
bool duration_parse_option(const char *option, const char *text, nanos least, nanos *value,
                           struct error *error);

struct duration_text {
    char text[40];
};

/* Exact, so that it parses back to the same value: "5s", "1500ms". */
struct duration_text duration_exact(nanos duration);
/*
 * Rounded for people: "15.2 ms", "7 h 59 min". Parts of a microsecond play no part, so a time that
 * is read back from a log gives the same text as it did live.
 */
struct duration_text duration_rounded(nanos duration);
/* For a time that someone chose, with no digit lost or added: "50 ms", "1.25 s". */
struct duration_text duration_tidy(nanos duration);

struct timespec duration_timespec(nanos duration);

/* The least multiple of `unit` that is not below `duration`. */
nanos duration_round_up(nanos duration, nanos unit);

#endif
