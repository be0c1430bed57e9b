#include "base/duration.h"

#include "base/words.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char DIGITS[] = "0123456789";
static const char NOT_A_DURATION[] = "is not a duration; write it like 250ms, 5s or T#1m30s";

static const struct {
    const char *name;
    nanos length;
} UNITS[] = {
    {"ns", 1},
    {"us", MICROSECOND},
    {"\u00b5s", MICROSECOND},
    {"\u03bcs", MICROSECOND},
    {"ms", MILLISECOND},
    {"msec", MILLISECOND},
    {"s", SECOND},
    {"sec", SECOND},
    {"second", SECOND},
    {"seconds", SECOND},
    {"m", MINUTE},
    {"mn", MINUTE},
    {"min", MINUTE},
    {"h", HOUR},
    {"d", DAY},
};

/* Returns the length of the unit at `*text` and moves past it, or returns 0. */
static nanos take_unit(const char **text)
{
    size_t length = strcspn(*text, "0123456789_ ");
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strlen(UNITS[i].name) == length &&
            g_ascii_strncasecmp(*text, UNITS[i].name, length) == 0) {
            *text += length;
            return UNITS[i].length;
        }
    }
    return 0;
}

static double digits_value(const char *digits, size_t count)
{
    double value = 0;
    for (size_t i = 0; i < count; i++)
        value = value * 10 + (digits[i] - '0');
    return value;
}

/* Reads one "number unit" pair and moves past it. */
static const char *take_term(const char **text, double *number, nanos *unit)
{
    const char *start = *text;
    size_t whole = strspn(start, DIGITS);
    char separator = start[whole];
    size_t decimals = separator == '.' || separator == ',' ? strspn(start + whole + 1, DIGITS) : 0;
    if (whole + decimals == 0 || whole > 18 || decimals > 18)
        return NOT_A_DURATION;

    double fraction = decimals > 0 ? digits_value(start + whole + 1, decimals) : 0;
    for (size_t i = 0; i < decimals; i++)
        fraction /= 10;
    *number = digits_value(start, whole) + fraction;

    *text = words_skip_blanks(start + whole + (decimals > 0 ? decimals + 1 : 0));
    if (**text == '\0')
        return "has no unit; add one, as in 250ms or 5s";
    *unit = take_unit(text);
    if (*unit == 0)
        return NOT_A_DURATION;

    bool could_be_thousands = decimals == 3 && whole >= 1 && whole <= 3 && start[0] != '0';
    if (could_be_thousands && (separator == ',' || *unit < SECOND))
        return "could hold decimals or thousands; write it like 1500ms or 1.5s";
    return NULL;
}

const char *duration_parse(const char *text, nanos *duration)
{
    if (g_ascii_strncasecmp(text, "T#", 2) == 0)
        text += 2;
    else if (g_ascii_strncasecmp(text, "TIME#", 5) == 0)
        text += 5;

    double total = 0;
    nanos previous_unit = FOREVER;
    do {
        double number = 0;
        nanos unit = 0;
        const char *problem = take_term(&text, &number, &unit);
        if (problem)
            return problem;
        if (unit >= previous_unit)
            return NOT_A_DURATION;
        previous_unit = unit;
        total += number * (double)unit;
        text += strspn(text, "_ ");
    } while (*text != '\0');

    if (total > (double)LONGEST_DURATION)
        return "is longer than a year; check its unit";
    *duration = (nanos)(total * 2 + 1) / 2;
    return NULL;
}

bool duration_parse_option(const char *option, const char *text, nanos least, nanos *value,
                           struct error *error)
{
    const char *problem = text ? duration_parse(text, value) : NULL;
    if (problem)
        return error_set(error, ERROR_INPUT, "%s: '%s' %s", option, text, problem);
    return *value >= least || error_set(error, ERROR_INPUT, "%s: make it at least %s", option,
                                        duration_exact(least).text);
}

struct duration_text duration_exact(nanos duration)
{
    struct duration_text result;
    if (duration != 0 && duration % SECOND == 0)
        snprintf(result.text, sizeof result.text, "%" PRId64 "s", duration / SECOND);
    else if (duration % MILLISECOND == 0)
        snprintf(result.text, sizeof result.text, "%" PRId64 "ms", duration / MILLISECOND);
    else if (duration % MICROSECOND == 0)
        snprintf(result.text, sizeof result.text, "%" PRId64 "us", duration / MICROSECOND);
    else
        snprintf(result.text, sizeof result.text, "%" PRId64 "ns", duration);
    return result;
}

struct duration_text duration_rounded(nanos duration)
{
    struct duration_text result;
    if (duration >= HOUR)
        snprintf(result.text, sizeof result.text, "%d h %02d min", (int)(duration / HOUR),
                 (int)(duration % HOUR / MINUTE));
    else if (duration >= MINUTE)
        snprintf(result.text, sizeof result.text, "%d min %02d s", (int)(duration / MINUTE),
                 (int)(duration % MINUTE / SECOND));
    else if (duration >= SECOND)
        snprintf(result.text, sizeof result.text, "%.4g s",
                 (double)(nanos)(duration / (10 * MILLISECOND)) / 100);
    else
        snprintf(result.text, sizeof result.text, "%.1f ms",
                 (double)(nanos)(duration / MICROSECOND) / 1000);
    return result;
}

struct duration_text duration_tidy(nanos duration)
{
    struct duration_text result;
    nanos unit = duration >= SECOND ? SECOND : MILLISECOND;
    snprintf(result.text, sizeof result.text, "%.10g %s", (double)duration / (double)unit,
             unit == SECOND ? "s" : "ms");
    return result;
}

nanos duration_round_up(nanos duration, nanos unit)
{
    return (duration + unit - 1) / unit * unit;
}

struct timespec duration_timespec(nanos duration)
{
    return (struct timespec){.tv_sec = duration / SECOND, .tv_nsec = duration % SECOND};
}
