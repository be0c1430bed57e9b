#include "plan/forecast/expected_numbers.h"

#include <math.h>

/* Two PLCs may round a real number differently in its last digits. */
#define LEEWAY_OF_A_REAL 1e-5

static double round_up_to_one_digit(double value)
{
    double unit = pow(10, floor(log10(value)));
    return ceil(value / unit) * unit;
}

static bool reads_back(struct number_cell written, const struct quantity *quantity,
                       struct number_cell *cell)
{
    struct error ignored;
    return cell_read_output(cell_written(written).text, quantity, cell, &ignored);
}

bool expected_number(double value, enum number_type type, const struct quantity *quantity,
                     struct number_cell *cell)
{
    bool is_whole = number_type_is_whole(type);
    if (!isfinite(value) ||
        (!is_whole && number_parse(number_exact(value, NUMBER_FLOAT32).text, &value)))
        return false;
    double leeway = is_whole ? 0 : LEEWAY_OF_A_REAL * fmax(fabs(value), 1);
    struct number_cell plain = {FORM_VALUE, value, 0};
    struct band tolerated = cell_stated_band(plain, quantity);
    bool is_carried_exactly = !quantity->is_scaled && number_type_is_whole(quantity->type);
    if (((is_whole && is_carried_exactly) || tolerated.high - value > leeway) &&
        reads_back(plain, quantity, cell))
        return true;
    leeway =
        fmax(fmax(leeway, quantity_resolution(quantity, value)), LEEWAY_OF_A_REAL * fabs(value));
    return reads_back((struct number_cell){FORM_PLUS_MINUS, value,
                                           round_up_to_one_digit(fmax(leeway, LEEWAY_OF_A_REAL))},
                      quantity, cell);
}
