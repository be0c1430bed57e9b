/* Numbers: their types, and how people write them. */
#ifndef PLCBENCH_BASE_NUMBER_H
#define PLCBENCH_BASE_NUMBER_H

#include <stdbool.h>

/* In the order in which arithmetic widens them. A signal has only those with a name. */
enum number_type {
    NUMBER_NONE,          /* a Boolean */
    NUMBER_WHOLE_LITERAL, /* the two literals take the type of what they meet */
    NUMBER_INT8,
    NUMBER_UINT8,
    NUMBER_INT16,
    NUMBER_UINT16,
    NUMBER_INT32,
    NUMBER_UINT32,
    NUMBER_INT64,
    NUMBER_UINT64,
    NUMBER_TIME, /* in nanoseconds */
    NUMBER_REAL_LITERAL,
    NUMBER_FLOAT32,
    NUMBER_FLOAT64,
};

/* As a bench file has it: "int16". The second gives NUMBER_NONE for an unknown name. */
const char *number_type_name(enum number_type type);
enum number_type number_type_named(const char *name);
bool number_type_is_whole(enum number_type type);
bool number_type_is_unsigned(enum number_type type);
unsigned number_type_bits(enum number_type type);
double number_type_lowest(enum number_type type);
double number_type_highest(enum number_type type);

/*
 * Reads "-12.5", "12,5", "1e3" or "16#FF" at `*text`, and moves past it and any blanks. Returns
 * NULL, or what is wrong and how to mend it, as a phrase that follows the quoted text.
 */
const char *number_take(const char **text, double *value);
/* The same, for a text that holds nothing else. */
const char *number_parse(const char *text, double *value);
/* Whether a number in the text is written like 1.500, which is 1500 where commas mark decimals. */
bool number_has_thousands_dot(const char *text);
extern const char NOT_A_NUMBER[];

struct number_text {
    char text[40];
};

/* The fewest digits that give the same value of this type again; "NaN", "inf" or "-inf". */
struct number_text number_exact(double value, enum number_type type);
/* The same, for a value that someone typed. */
struct number_text number_typed(double value);

#endif
