#include "sequence/cell_store.h"

#include <math.h>

#define MOST_DIGITS 1e11

enum {
    STYLE_BITS = 24,
    MOST_DECIMALS = 48,
};

struct stored_cell {
    int64_t digits : 64 - STYLE_BITS;
    uint64_t style : STYLE_BITS;
};

/* It is hashed as bytes, so it has no padding. */
struct style {
    double scale; /* the power of ten that the digits are divided by */
    double second;
    uint32_t form;
    uint32_t is_relative; /* `second` is what to add to the digits, as few ranges differ in width */
};

struct cell_store cell_store_new(void)
{
    return (struct cell_store){TABLE_OF(struct stored_cell), key_set_new(sizeof(struct style))};
}

void cell_store_clear(struct cell_store *store)
{
    table_clear(&store->cells);
    key_set_clear(&store->styles);
}

static bool is_exact(double value, double scale)
{
    return rint(value * scale) / scale == value;
}

/* The least that makes whole numbers of both, or else the most that the first has room for. */
static double choose_scale(double first, double second)
{
    double scale = 1;
    while (fabs(first * scale) >= MOST_DIGITS)
        scale /= 10;
    for (int i = 0; i < MOST_DECIMALS && fabs(first * scale * 10) < MOST_DIGITS &&
                    !(is_exact(first, scale) && is_exact(second, scale));
         i++)
        scale *= 10;
    return scale;
}

bool cell_store_append(struct cell_store *store, struct number_cell cell, struct error *error)
{
    bool is_range = cell.form == FORM_RANGE;
    double scale = choose_scale(cell.first, is_range ? cell.second : 0);
    double digits = rint(cell.first * scale);
    double width = rint(cell.second * scale) - digits;
    bool is_relative = is_range && (digits + width) / scale == cell.second;
    struct style style = {scale, is_relative ? width : cell.second, cell.form, is_relative};
    uint32_t number = 0;
    if (!key_set_add(&store->styles, &style, &number, error))
        return false;
    if (number >> STYLE_BITS)
        return error_set(error, ERROR_INPUT, "more than %d different tolerances; split the file",
                         1 << STYLE_BITS);
    return table_append(&store->cells, &(struct stored_cell){(int64_t)digits, number}, error);
}

struct number_cell cell_store_at(const struct cell_store *store, size_t index)
{
    struct stored_cell stored = TABLE_AT(&store->cells, struct stored_cell, index);
    const struct style *style = key_set_key(&store->styles, stored.style);
    double digits = (double)stored.digits;
    return (struct number_cell){
        .form = (enum cell_form)style->form,
        .first = digits / style->scale,
        .second = style->is_relative ? (digits + style->second) / style->scale : style->second,
    };
}
