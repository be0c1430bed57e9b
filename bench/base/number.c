#include "base/number.h"

#include "base/words.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MINUS_SIGN "\u2212"

static const char DIGITS[] = "0123456789";
const char NOT_A_NUMBER[] = "is not a number; write it like 12.5";

static const struct {
    const char *name;
    unsigned bits;
    double lowest;
    double highest;
} TYPES[] = {
    [NUMBER_NONE] = {"bool", 1, 0, 1},
    [NUMBER_WHOLE_LITERAL] = {"", 64, (double)INT64_MIN, (double)INT64_MAX},
    [NUMBER_INT8] = {"", 8, INT8_MIN, INT8_MAX},
    [NUMBER_UINT8] = {"", 8, 0, UINT8_MAX},
    [NUMBER_INT16] = {"int16", 16, INT16_MIN, INT16_MAX},
    [NUMBER_UINT16] = {"uint16", 16, 0, UINT16_MAX},
    [NUMBER_INT32] = {"int32", 32, INT32_MIN, INT32_MAX},
    [NUMBER_UINT32] = {"uint32", 32, 0, UINT32_MAX},
    [NUMBER_INT64] = {"", 64, (double)INT64_MIN, (double)INT64_MAX},
    [NUMBER_UINT64] = {"", 64, 0, (double)UINT64_MAX},
    [NUMBER_TIME] = {"", 64, (double)INT64_MIN, (double)INT64_MAX},
    [NUMBER_REAL_LITERAL] = {"", 64, -DBL_MAX, DBL_MAX},
    [NUMBER_FLOAT32] = {"float32", 32, -FLT_MAX, FLT_MAX},
    [NUMBER_FLOAT64] = {"float64", 64, -DBL_MAX, DBL_MAX},
};

const char *number_type_name(enum number_type type)
{
    return TYPES[type].name;
}

enum number_type number_type_named(const char *name)
{
    for (size_t type = 0; name[0] != '\0' && type < G_N_ELEMENTS(TYPES); type++) {
        if (words_equal(name, TYPES[type].name))
            return (enum number_type)type;
    }
    return NUMBER_NONE;
}

bool number_type_is_whole(enum number_type type)
{
    return type < NUMBER_REAL_LITERAL;
}

bool number_type_is_unsigned(enum number_type type)
{
    return TYPES[type].lowest == 0;
}

unsigned number_type_bits(enum number_type type)
{
    return TYPES[type].bits;
}

double number_type_lowest(enum number_type type)
{
    return TYPES[type].lowest;
}

double number_type_highest(enum number_type type)
{
    return TYPES[type].highest;
}

static const char *take_hexadecimal(const char **text, double *value)
{
    size_t length = strspn(*text, "0123456789abcdefABCDEF");
    if (length == 0 || length > 8)
        return NOT_A_NUMBER;
    *value = 0;
    for (; length > 0; length--)
        *value = *value * 16 + g_ascii_xdigit_value(*(*text)++);
    return NULL;
}

static size_t exponent_length(const char *text)
{
    if (g_ascii_tolower(text[0]) != 'e')
        return 0;
    size_t sign = text[1] == '+' || text[1] == '-';
    size_t digits = strspn(text + 1 + sign, DIGITS);
    return digits > 0 ? 1 + sign + digits : 0;
}

/* Whether the digits at the start of a text are grouped as in 1,500. */
static bool starts_with_thousands(const char *text, char mark)
{
    size_t whole = strspn(text, DIGITS);
    return whole >= 1 && whole <= 3 && text[0] != '0' && text[whole] == mark &&
           strspn(text + whole + 1, DIGITS) == 3 && exponent_length(text + whole + 4) == 0;
}

bool number_has_thousands_dot(const char *text)
{
    for (text += strcspn(text, DIGITS); *text != '\0'; text += strcspn(text, DIGITS)) {
        if (starts_with_thousands(text, '.'))
            return true;
        text += strspn(text, DIGITS);
        if (text[0] == '.' || text[0] == ',')
            text += 1 + strspn(text + 1, DIGITS);
    }
    return false;
}

static const char *take_decimal(const char **text, double *value)
{
    const char *start = *text;
    char copy[64];
    size_t whole = strspn(start, DIGITS);
    char separator = start[whole];
    size_t decimals = separator == '.' || separator == ',' ? strspn(start + whole + 1, DIGITS) : 0;
    size_t mantissa = whole + (decimals > 0 ? decimals + 1 : 0);
    size_t length = mantissa + exponent_length(start + mantissa);
    if (mantissa == 0 || length >= sizeof copy)
        return NOT_A_NUMBER;
    if (starts_with_thousands(start, ','))
        return "could hold decimals or thousands; write it like 1500, 1.5 or 1,5000";
    g_strlcpy(copy, start, length + 1);
    if (decimals > 0)
        copy[whole] = '.';
    *value = g_ascii_strtod(copy, NULL);
    *text += length;
    return *value <= FLT_MAX ? NULL : "is too large for any signal; check its exponent";
}

const char *number_take(const char **text, double *value)
{
    bool has_minus_sign = g_str_has_prefix(*text, MINUS_SIGN);
    bool is_negative = has_minus_sign || **text == '-';
    *text += has_minus_sign ? strlen(MINUS_SIGN) : is_negative || **text == '+';
    size_t prefix = g_str_has_prefix(*text, "16#") ? 3 : g_str_has_prefix(*text, "0x") ? 2 : 0;
    *text += prefix;
    const char *problem = (prefix > 0 ? take_hexadecimal : take_decimal)(text, value);
    if (problem)
        return problem;
    *value = is_negative && *value != 0 ? -*value : *value;
    *text = words_skip_blanks(*text);
    return NULL;
}

const char *number_parse(const char *text, double *value)
{
    const char *problem = number_take(&text, value);
    return problem || *text == '\0' ? problem : NOT_A_NUMBER;
}

static struct number_text with_decimals(int64_t digits, int decimals)
{
    struct number_text result;
    char reversed[sizeof result.text];
    size_t count = 0;
    size_t length = 0;
    uint64_t rest = (uint64_t)ABS(digits);
    for (int place = 0; rest > 0 || place <= decimals; place++, rest /= 10) {
        if (place == decimals && decimals > 0)
            reversed[count++] = '.';
        reversed[count++] = DIGITS[rest % 10];
    }
    if (digits < 0)
        result.text[length++] = '-';
    while (count > 0)
        result.text[length++] = reversed[--count];
    result.text[length] = '\0';
    return result;
}

struct number_text number_exact(double value, enum number_type type)
{
    enum {
        MOST_DECIMALS = 9
    };
    const double largest_plain = 1e15;
    struct number_text result;
    double scale = 1;
    /* A log holds millions of numbers, and this is many times as fast as printf(). */
    for (int decimals = 0; decimals <= MOST_DECIMALS && fabs(value * scale) < largest_plain;
         decimals++) {
        double digits = rint(value * scale);
        if (type == NUMBER_FLOAT32 ? (float)(digits / scale) == (float)value
                                   : digits / scale == value)
            return with_decimals((int64_t)digits, decimals);
        scale *= 10;
    }
    if (isnan(value))
        return (struct number_text){"NaN"};
    g_ascii_formatd(result.text, sizeof result.text, type == NUMBER_FLOAT32 ? "%.9g" : "%.12g",
                    value);
    return result;
}

struct number_text number_typed(double value)
{
    return number_exact(value, NUMBER_FLOAT64);
}
