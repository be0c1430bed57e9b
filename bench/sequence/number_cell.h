/* What a cell of a numeric column says: a value, a band or a ramp. */
#ifndef PLCBENCH_SEQUENCE_NUMBER_CELL_H
#define PLCBENCH_SEQUENCE_NUMBER_CELL_H

#include "base/quantity.h"

enum cell_form {
    FORM_VALUE, /* of an output: with the signal's own tolerance */
    FORM_PLUS_MINUS,
    FORM_PERCENT,
    FORM_RANGE, /* of an input: a ramp from the first to the second */
    FORM_AT_LEAST,
    FORM_AT_MOST,
    FORM_ABOVE,
    FORM_BELOW,
};

struct number_cell {
    enum cell_form form;
    double first;
    double second; /* a tolerance, or the other end */
};

/*
 * Each refuses what the signal could not hold or show. The message is a phrase that follows the
 * quoted text.
 */
bool cell_read_input(const char *text, const struct quantity *quantity, struct number_cell *cell,
                     struct error *error);
bool cell_read_output(const char *text, const struct quantity *quantity, struct number_cell *cell,
                      struct error *error);

/* The values of an output that match. */
struct band cell_band(struct number_cell cell, const struct quantity *quantity);
/* The same as people would state it, without the slack for rounding. An end may be infinite. */
struct band cell_stated_band(struct number_cell cell, const struct quantity *quantity);
/* The value that an input has at the end of its step. */
double cell_final_value(struct number_cell cell);

struct cell_text {
    char text[128];
};

/* As a file has it: "725±0.5". */
struct cell_text cell_written(struct number_cell cell);
/* For a finding, with the tolerance in force and the unit: "725 ± 0.5 rpm". */
struct cell_text cell_described(struct number_cell cell, const struct quantity *quantity);

#endif
