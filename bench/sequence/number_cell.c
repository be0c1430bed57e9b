#include "sequence/number_cell.h"

#include "base/words.h"

#include <math.h>
#include <string.h>

#define PLUS_MINUS "\u00b1"

static const char NOT_A_BAND[] =
    "is not a value or a band; write it like 725, 725+-2, 50+-1%, 700..750 or >=700, or - to leave "
    "it unchecked";

struct sign {
    const char *text;
    enum cell_form form;
};

static const struct sign LIMITS[] = {
    {">=", FORM_AT_LEAST},    {"<=", FORM_AT_MOST}, {"\u2265", FORM_AT_LEAST},
    {"\u2264", FORM_AT_MOST}, {">", FORM_ABOVE},    {"<", FORM_BELOW},
    {NULL, FORM_VALUE},
};

static const struct sign JOINS[] = {
    {PLUS_MINUS, FORM_PLUS_MINUS},
    {"+-", FORM_PLUS_MINUS},
    {"+/-", FORM_PLUS_MINUS},
    {"..", FORM_RANGE},
    {NULL, FORM_VALUE},
};

static enum cell_form take_sign(const char **text, const struct sign *signs)
{
    while (signs->text && !g_str_has_prefix(*text, signs->text))
        signs++;
    if (signs->text)
        *text = words_skip_blanks(*text + strlen(signs->text));
    return signs->form;
}

/* Returns what is wrong, or NULL. */
static const char *parse(const char *text, struct number_cell *cell)
{
    *cell = (struct number_cell){.form = take_sign(&text, LIMITS)};
    const char *problem = number_take(&text, &cell->first);
    if (!problem && cell->form == FORM_VALUE && *text != '\0') {
        cell->form = take_sign(&text, JOINS);
        /* "1...5" could end at 5 or at 0.5. */
        bool is_joined = cell->form != FORM_VALUE && (cell->form != FORM_RANGE || *text != '.');
        problem = is_joined ? number_take(&text, &cell->second) : NOT_A_NUMBER;
    }
    if (problem)
        return problem;
    if (cell->form == FORM_PLUS_MINUS && cell->second < 0)
        return NOT_A_NUMBER;
    if (cell->form == FORM_PLUS_MINUS && strcmp(text, "%") == 0) {
        cell->form = FORM_PERCENT;
        return NULL;
    }
    return *text == '\0' ? NULL : NOT_A_NUMBER;
}

bool cell_read_input(const char *text, const struct quantity *quantity, struct number_cell *cell,
                     struct error *error)
{
    const char *problem = parse(text, cell);
    if (problem == NOT_A_NUMBER ||
        (!problem && cell->form != FORM_VALUE && cell->form != FORM_RANGE))
        problem = "is not a value; write it like 12.5, or 10..20 for a ramp";
    if (problem)
        return error_set(error, ERROR_INPUT, "%s", problem);
    return quantity_check(quantity, cell->first, error) &&
           quantity_check(quantity, cell_final_value(*cell), error);
}

/* A bare value takes the signal's tolerance, if that has one. */
static struct number_cell in_force(struct number_cell cell, const struct quantity *quantity)
{
    if (cell.form != FORM_VALUE || quantity->tolerance.amount == 0)
        return cell;
    return (struct number_cell){quantity->tolerance.is_percent ? FORM_PERCENT : FORM_PLUS_MINUS,
                                cell.first, quantity->tolerance.amount};
}

struct band cell_stated_band(struct number_cell cell, const struct quantity *quantity)
{
    cell = in_force(cell, quantity);
    double margin = cell.form == FORM_PERCENT ? fabs(cell.first) * cell.second / 100 : cell.second;
    if (cell.form == FORM_RANGE)
        return (struct band){cell.first, cell.second};
    if (cell.form == FORM_AT_LEAST || cell.form == FORM_ABOVE)
        return (struct band){cell.first, INFINITY};
    if (cell.form == FORM_AT_MOST || cell.form == FORM_BELOW)
        return (struct band){-INFINITY, cell.first};
    return (struct band){cell.first - margin, cell.first + margin};
}

/* The slack of a float64 is too small to add, so a strict limit moves to the next value instead. */
static double moved_out(const struct quantity *quantity, double end, double outwards,
                        bool is_strict)
{
    if (!isfinite(end))
        return end;
    double moved = end + (is_strict ? -outwards : outwards) * quantity_slack(quantity, end);
    return is_strict && moved == end ? nextafter(end, -outwards * INFINITY) : moved;
}

struct band cell_band(struct number_cell cell, const struct quantity *quantity)
{
    struct band stated = cell_stated_band(cell, quantity);
    return (struct band){moved_out(quantity, stated.low, -1, cell.form == FORM_ABOVE),
                         moved_out(quantity, stated.high, 1, cell.form == FORM_BELOW)};
}

static bool check_in_range(struct number_cell cell, const struct quantity *quantity,
                           struct error *error)
{
    struct band band = cell_band(cell, quantity);
    bool has_centre = cell.form < FORM_RANGE;
    if (has_centre)
        band = (struct band){cell.first, cell.first};
    if (band.high >= quantity->range.low && band.low <= quantity->range.high)
        return true;
    return error_set(error, ERROR_INPUT, "is out of range; the signal goes from %s to %s",
                     number_typed(quantity->range.low).text,
                     number_typed(quantity->range.high).text);
}

/* A band with no width is sound only where the signal can take just that value. */
static bool check_resolution(struct number_cell cell, const struct quantity *quantity,
                             struct error *error)
{
    struct band band = cell_stated_band(cell, quantity);
    double resolution = quantity_resolution(quantity, cell.first);
    double slack = quantity_slack(quantity, cell.first);
    bool is_sound = band.low == band.high
                        ? fabs(quantity_nearest(quantity, band.low) - band.low) <= slack
                        : band.high - band.low >= resolution * (1 - 1e-6);
    return is_sound ||
           error_set(error, ERROR_INPUT,
                     "is finer than the signal's resolution of %.3g, so a correct PLC could miss "
                     "it; write a band that is at least so wide, or give the signal a 'tolerance'",
                     resolution);
}

/* Only a signal of 64 bits has more digits than a sequence keeps. */
static bool check_digits(struct number_cell cell, const struct quantity *quantity,
                         struct error *error)
{
    const double share_of_the_band = 0.01;
    char kept[G_ASCII_DTOSTR_BUF_SIZE];
    if (number_type_bits(quantity->type) < 64)
        return true;
    struct band band = cell_stated_band(cell, quantity);
    g_ascii_formatd(kept, sizeof kept, "%.11g", cell.first);
    return fabs(g_ascii_strtod(kept, NULL) - cell.first) <=
               share_of_the_band * (band.high - band.low) ||
           error_set(error, ERROR_INPUT,
                     "has more than the eleven digits that are kept; write a wider band, or give "
                     "the signal a 'tolerance'");
}

bool cell_read_output(const char *text, const struct quantity *quantity, struct number_cell *cell,
                      struct error *error)
{
    const char *problem = parse(text, cell);
    if (!problem && cell->form == FORM_RANGE && cell->first > cell->second)
        problem = "runs backwards; write the lower end first";
    if (problem)
        return error_set(error, ERROR_INPUT, "%s", problem == NOT_A_NUMBER ? NOT_A_BAND : problem);
    return check_in_range(*cell, quantity, error) && check_resolution(*cell, quantity, error) &&
           check_digits(*cell, quantity, error);
}

double cell_final_value(struct number_cell cell)
{
    return cell.form == FORM_RANGE ? cell.second : cell.first;
}

static struct cell_text put_together(struct number_cell cell, const char *before,
                                     const char *between, const char *unit)
{
    struct cell_text result;
    bool is_percent = cell.form == FORM_PERCENT;
    char spaced_unit[MAX_UNIT_BYTES + 2] = "";
    if (unit[0] != '\0')
        g_snprintf(spaced_unit, sizeof spaced_unit, " %s", unit);
    g_snprintf(result.text, sizeof result.text, "%s%s%s%s%s%s", before,
               number_typed(cell.first).text, is_percent ? spaced_unit : "", between,
               between[0] ? number_typed(cell.second).text : "", is_percent ? "%" : spaced_unit);
    return result;
}

static const struct {
    const char *before;
    const char *between;
    const char *words_before;
    const char *words_between;
} SPELLINGS[] = {
    [FORM_VALUE] = {"", "", "", ""},
    [FORM_PLUS_MINUS] = {"", PLUS_MINUS, "", " " PLUS_MINUS " "},
    [FORM_PERCENT] = {"", PLUS_MINUS, "", " " PLUS_MINUS " "},
    [FORM_RANGE] = {"", "..", "", " to "},
    [FORM_AT_LEAST] = {">=", "", "at least ", ""},
    [FORM_AT_MOST] = {"<=", "", "at most ", ""},
    [FORM_ABOVE] = {">", "", "above ", ""},
    [FORM_BELOW] = {"<", "", "below ", ""},
};

struct cell_text cell_written(struct number_cell cell)
{
    return put_together(cell, SPELLINGS[cell.form].before, SPELLINGS[cell.form].between, "");
}

struct cell_text cell_described(struct number_cell cell, const struct quantity *quantity)
{
    cell = in_force(cell, quantity);
    return put_together(cell, SPELLINGS[cell.form].words_before, SPELLINGS[cell.form].words_between,
                        quantity->unit);
}
