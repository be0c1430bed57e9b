#include "commission/io_list.h"

#include "base/words.h"
#include "base/yaml_fields.h"
#include "sequence/rows.h"
#include "sheets/io_table.h"
#include "sheets/workbook.h"

#include <string.h>

/* The sheets of a workbook, or a text file cut at each delimiter that it may have. */
static GPtrArray *load_grids(const struct source *source, struct error *error)
{
    if (workbook_is_one(source))
        return workbook_read(source, error);
    GPtrArray *grids = g_ptr_array_new_with_free_func((GDestroyNotify)grid_free);
    struct io_table table;
    for (const char *delimiter = ",;\t|";
         *delimiter != '\0' && grids->len == 0 && source->status.st_size <= MAX_DOCUMENT_BYTES;
         delimiter++) {
        g_autoptr(Grid) grid = rows_load_grid(source, *delimiter, error);
        if (grid && io_table_find(grid, &table))
            g_ptr_array_add(grids, g_steal_pointer(&grid));
    }
    return grids;
}

bool io_list_is_one(const struct source *source)
{
    struct error ignored;
    struct io_table table;
    g_autoptr(GPtrArray) grids = load_grids(source, &ignored);
    bool has_header = false;
    for (size_t i = 0; grids && i < grids->len; i++)
        has_header |= io_table_find(g_ptr_array_index(grids, i), &table);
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

static bool says_any(const struct io_table *table, const char *const *words)
{
    g_autofree char *direction = io_table_field(table, IO_DIRECTION);
    g_autofree char *type = io_table_field(table, IO_TYPE);
    return words_find(words, direction) >= 0 || words_find(words, type) >= 0;
}

static bool address_is_like(const struct io_table *table, const char *pattern)
{
    g_autofree char *address = io_table_field(table, IO_ADDRESS);
    return g_regex_match_simple(pattern, address, G_REGEX_CASELESS, 0);
}

static bool read_direction(const struct io_table *table, bool *is_input, struct error *error)
{
    *is_input = says_any(table, WORDS("in", "input", "i", "di", "ai", "entrée", "eingang"));
    if (*is_input || says_any(table, WORDS("out", "output", "o", "q", "do", "dq", "ao", "aq",
                                           "sortie", "ausgang")))
        return true;
    *is_input = address_is_like(table, "^%?[IE][XBWD]? *\\d");
    return *is_input || address_is_like(table, "^%?[QA][XBWD]? *\\d") ||
           error_at(error, io_table_place(table, IO_DIRECTION),
                    "nothing says whether this is an input or an output of the PLC; write 'in' or "
                    "'out' in a column called 'direction'");
}

static bool read_type(const struct io_table *table, enum number_type *type, struct error *error)
{
    static const enum number_type OF_IEC[] = {NUMBER_INT16,   NUMBER_UINT16, NUMBER_UINT16,
                                              NUMBER_INT32,   NUMBER_UINT32, NUMBER_UINT32,
                                              NUMBER_FLOAT32, NUMBER_FLOAT32};
    g_autofree char *name = io_table_field(table, IO_TYPE);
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
           error_at(error, io_table_place(table, IO_TYPE),
                    "the type '%.40s' is unknown; write BOOL, INT, DINT or REAL", name);
}

static bool read_range(const struct io_table *table, struct quantity *quantity, struct error *error)
{
    g_autofree char *range = io_table_field(table, IO_RANGE);
    g_autofree char *low = io_table_field(table, IO_LOW);
    g_autofree char *high = io_table_field(table, IO_HIGH);
    g_auto(GStrv) ends =
        g_regex_split_simple("(?<=\\d) *(?:\\.\\.+|\u2026|\u2013|-|to) *", range, 0, 0);
    bool is_in_one = range[0] != '\0';
    if (!is_in_one && low[0] == '\0' && high[0] == '\0')
        return true;
    if ((is_in_one && g_strv_length(ends) != 2) ||
        number_parse(is_in_one ? ends[0] : low, &quantity->range.low) ||
        number_parse(is_in_one ? ends[1] : high, &quantity->range.high) ||
        quantity->range.low >= quantity->range.high)
        return error_at(error, io_table_place(table, is_in_one ? IO_RANGE : IO_LOW),
                        "write a range like 0..100, with its unit in a column 'unit'");
    return true;
}

static bool read_signal(const struct io_table *table, struct io_list *list, struct error *error)
{
    g_autofree char *name = io_table_field(table, IO_NAME);
    g_autofree char *unit = io_table_field(table, IO_UNIT);
    enum number_type type = NUMBER_NONE;
    bool is_input = false;
    if (name[0] == '\0' || words_equal(name, "spare"))
        return true;
    if (!read_direction(table, &is_input, error) || !read_type(table, &type, error) ||
        !signals_declare(&list->signals, is_input, name, io_table_place(table, IO_NAME), error))
        return false;
    g_hash_table_insert(list->addresses, g_strdup(name), io_table_field(table, IO_ADDRESS));
    g_hash_table_insert(list->descriptions, g_strdup(name), io_table_field(table, IO_DESCRIPTION));
    if (type == NUMBER_NONE)
        return true;
    struct quantity quantity = quantity_of_type(type);
    if (strlen(unit) <= MAX_UNIT_BYTES)
        g_strlcpy(quantity.unit, unit, sizeof quantity.unit);
    return read_range(table, &quantity, error) &&
           signals_make_numeric(&list->signals, is_input, quantity, io_table_place(table, IO_NAME),
                                error);
}

static bool read_table(struct io_table *table, struct io_list *list, struct error *error)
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
        struct io_table table;
        if (io_table_find(g_ptr_array_index(grids, i), &table) && !read_table(&table, list, error))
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
