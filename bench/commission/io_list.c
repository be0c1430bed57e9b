#include "commission/io_list.h"

#include "base/words.h"
#include "base/yaml_fields.h"
#include "sequence/rows.h"
#include "sheets/workbook.h"

#include <string.h>

enum field {
    NAME,
    DIRECTION,
    TYPE,
    ADDRESS,
    DESCRIPTION,
    RANGE,
    LOW,
    HIGH,
    UNIT,
    FIELD_COUNT
};

static const char *const *const TITLES[FIELD_COUNT] = {
    [NAME] = WORDS("name", "tag", "tag name", "signal", "signal name", "symbol", "variable", "nom",
                   "symbole"),
    [DIRECTION] = WORDS("direction", "dir", "i/o", "io", "in/out", "i/o type", "io type",
                        "signal type", "sens", "richtung"),
    [TYPE] = WORDS("type", "data type", "datatype", "typ", "datentyp"),
    [ADDRESS] = WORDS("address", "logical address", "plc address", "node", "adresse"),
    [DESCRIPTION] =
        WORDS("description", "comment", "function", "commentaire", "beschreibung", "kommentar"),
    [RANGE] = WORDS("range", "plage", "bereich"),
    [LOW] = WORDS("min", "low"),
    [HIGH] = WORDS("max", "high"),
    [UNIT] = WORDS("unit", "units", "unité", "einheit"),
};

/* Titles may stand above the header. */
enum {
    ROWS_SEARCHED = 20
};

struct table_of_signals {
    const struct grid *grid;
    size_t row;
    size_t columns[FIELD_COUNT]; /* SIZE_MAX where there is none */
};

static char *field_of(const struct table_of_signals *table, enum field field)
{
    g_autofree char *text = g_strdup(grid_text(table->grid, table->row, table->columns[field]));
    return g_strdup(words_trim(text));
}

static struct place place_of(const struct table_of_signals *table, enum field field)
{
    size_t column = table->columns[table->columns[field] == SIZE_MAX ? NAME : field];
    return grid_place(table->grid, table->row, column);
}

static bool is_header(struct table_of_signals *table)
{
    for (enum field field = NAME; field < FIELD_COUNT; field++) {
        table->columns[field] = SIZE_MAX;
        for (size_t i = table->grid->width; i-- > 0;) {
            g_autofree char *title = g_strdup(grid_text(table->grid, table->row, i));
            if (words_find(TITLES[field], words_trim(title)) >= 0)
                table->columns[field] = i;
        }
    }
    return table->columns[NAME] != SIZE_MAX &&
           (table->columns[DIRECTION] != SIZE_MAX || table->columns[TYPE] != SIZE_MAX ||
            table->columns[ADDRESS] != SIZE_MAX);
}

static bool find_header(const struct grid *grid, struct table_of_signals *table)
{
    *table = (struct table_of_signals){.grid = grid};
    while (table->row < ROWS_SEARCHED && !is_header(table))
        table->row++;
    return table->row < ROWS_SEARCHED;
}

/* The sheets of a workbook, or a text file cut at each delimiter that it may have. */
static GPtrArray *load_grids(const struct source *source, struct error *error)
{
    if (workbook_is_one(source))
        return workbook_read(source, error);
    GPtrArray *grids = g_ptr_array_new_with_free_func((GDestroyNotify)grid_free);
    struct table_of_signals table;
    for (const char *delimiter = ",;\t|";
         *delimiter != '\0' && grids->len == 0 && source->status.st_size <= MAX_DOCUMENT_BYTES;
         delimiter++) {
        g_autoptr(Grid) grid = rows_load_grid(source, *delimiter, error);
        if (grid && find_header(grid, &table))
            g_ptr_array_add(grids, g_steal_pointer(&grid));
    }
    return grids;
}

bool io_list_is_one(const struct source *source)
{
    struct error ignored;
    struct table_of_signals table;
    g_autoptr(GPtrArray) grids = load_grids(source, &ignored);
    bool has_header = false;
    for (size_t i = 0; grids && i < grids->len; i++)
        has_header |= find_header(g_ptr_array_index(grids, i), &table);
    return has_header;
}

static struct io_list *list_new(struct signals signals)
{
    struct io_list *list = g_new(struct io_list, 1);
    *list = (struct io_list){
        .signals = signals,
        .addresses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .descriptions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    return list;
}

void io_list_free(struct io_list *list)
{
    if (!list)
        return;
    signals_clear(&list->signals);
    g_hash_table_unref(list->addresses);
    g_hash_table_unref(list->descriptions);
    g_free(list);
}

static bool says_any(const struct table_of_signals *table, const char *const *words)
{
    g_autofree char *direction = field_of(table, DIRECTION);
    g_autofree char *type = field_of(table, TYPE);
    return words_find(words, direction) >= 0 || words_find(words, type) >= 0;
}

static bool address_is_like(const struct table_of_signals *table, const char *pattern)
{
    g_autofree char *address = field_of(table, ADDRESS);
    return g_regex_match_simple(pattern, address, G_REGEX_CASELESS, 0);
}

static bool read_direction(const struct table_of_signals *table, bool *is_input,
                           struct error *error)
{
    *is_input = says_any(table, WORDS("in", "input", "i", "di", "ai", "entrée", "eingang"));
    if (*is_input || says_any(table, WORDS("out", "output", "o", "q", "do", "dq", "ao", "aq",
                                           "sortie", "ausgang")))
        return true;
    *is_input = address_is_like(table, "^%?[IE][XBWD]? *\\d");
    return *is_input || address_is_like(table, "^%?[QA][XBWD]? *\\d") ||
           error_at(error, place_of(table, DIRECTION),
                    "nothing says whether this is an input or an output of the PLC; write 'in' or "
                    "'out' in a column called 'direction'");
}

static bool read_type(const struct table_of_signals *table, enum number_type *type,
                      struct error *error)
{
    static const enum number_type OF_IEC[] = {NUMBER_INT16,   NUMBER_UINT16, NUMBER_UINT16,
                                              NUMBER_INT32,   NUMBER_UINT32, NUMBER_UINT32,
                                              NUMBER_FLOAT32, NUMBER_FLOAT32};
    g_autofree char *name = field_of(table, TYPE);
    int iec =
        words_find(WORDS("int", "uint", "word", "dint", "udint", "dword", "real", "lreal"), name);
    *type = iec >= 0 ? OF_IEC[iec] : number_type_named(name);
    if (*type == NUMBER_NONE &&
        (says_any(table, WORDS("ai", "ao", "aq", "analog", "analogue")) ||
         address_is_like(table, "^((%?[IEQAM]|%?DB\\d+\\.DB)W *\\d|[34]\\d{4,5}$)")))
        *type = NUMBER_INT16;
    const char *const *booleans = WORDS("", "bool", "boolean", "bit", "digital", "di", "do", "dq",
                                        "in", "out", "input", "output");
    return *type != NUMBER_NONE || words_find(booleans, name) >= 0 ||
           error_at(error, place_of(table, TYPE),
                    "the type '%.40s' is unknown; write BOOL, INT, DINT or REAL", name);
}

static bool read_range(const struct table_of_signals *table, struct quantity *quantity,
                       struct error *error)
{
    g_autofree char *range = field_of(table, RANGE);
    g_autofree char *low = field_of(table, LOW);
    g_autofree char *high = field_of(table, HIGH);
    g_auto(GStrv) ends =
        g_regex_split_simple("(?<=\\d) *(?:\\.\\.+|\u2026|\u2013|-|to) *", range, 0, 0);
    bool is_in_one = range[0] != '\0';
    if (!is_in_one && low[0] == '\0' && high[0] == '\0')
        return true;
    if ((is_in_one && g_strv_length(ends) != 2) ||
        number_parse(is_in_one ? ends[0] : low, &quantity->range.low) ||
        number_parse(is_in_one ? ends[1] : high, &quantity->range.high) ||
        quantity->range.low >= quantity->range.high)
        return error_at(error, place_of(table, is_in_one ? RANGE : LOW),
                        "write a range like 0..100, with its unit in a column 'unit'");
    return true;
}

static bool read_signal(const struct table_of_signals *table, struct io_list *list,
                        struct error *error)
{
    g_autofree char *name = field_of(table, NAME);
    g_autofree char *unit = field_of(table, UNIT);
    enum number_type type = NUMBER_NONE;
    bool is_input = false;
    if (name[0] == '\0' || words_equal(name, "spare"))
        return true;
    if (!read_direction(table, &is_input, error) || !read_type(table, &type, error) ||
        !signals_declare(&list->signals, is_input, name, place_of(table, NAME), error))
        return false;
    g_hash_table_insert(list->addresses, g_strdup(name), field_of(table, ADDRESS));
    g_hash_table_insert(list->descriptions, g_strdup(name), field_of(table, DESCRIPTION));
    if (type == NUMBER_NONE)
        return true;
    struct quantity quantity = quantity_of_type(type);
    if (strlen(unit) <= MAX_UNIT_BYTES)
        g_strlcpy(quantity.unit, unit, sizeof quantity.unit);
    return read_range(table, &quantity, error) &&
           signals_make_numeric(&list->signals, is_input, quantity, place_of(table, NAME), error);
}

static bool read_table(struct table_of_signals *table, struct io_list *list, struct error *error)
{
    if (table->grid->flaw)
        return error_set(error, ERROR_INPUT, "%s", table->grid->flaw);
    list->has_guessed_code_page |= table->grid->has_guessed_code_page;
    while (++table->row < table->grid->rows->len) {
        if (!read_signal(table, list, error))
            return false;
    }
    return true;
}

struct io_list *io_list_read(const struct source *source, struct error *error)
{
    g_autoptr(IoList) list = list_new(signals_new());
    g_autoptr(GPtrArray) grids = load_grids(source, error);
    for (size_t i = 0; grids && i < grids->len; i++) {
        struct table_of_signals table;
        if (find_header(g_ptr_array_index(grids, i), &table) && !read_table(&table, list, error))
            return NULL;
    }
    if (grids && names_count(list->signals.outputs) == 0)
        error_format_at(error, (struct place){.file = source->path},
                        "it lists no output of the PLC; add at least one");
    return grids && names_count(list->signals.outputs) > 0 ? g_steal_pointer(&list) : NULL;
}

struct io_list *io_list_of_program(const struct program *program)
{
    struct io_list *list = list_new(signals_copy(&program->signals));
    for (size_t i = 0; i < program->annotations->len; i++) {
        struct annotation each = g_array_index(program->annotations, struct annotation, i);
        if (each.description)
            g_hash_table_insert(list->descriptions, g_strdup(each.name),
                                g_strdup(each.description));
    }
    for (size_t i = 0; i < program->locations->len; i++) {
        struct location each = g_array_index(program->locations, struct location, i);
        g_hash_table_insert(list->addresses, g_strdup(each.name), g_strdup(each.address));
    }
    return list;
}
