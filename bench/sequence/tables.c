/* Finds the tables in a file: which sheets hold one, and which way round each lies. */
#include "base/texts.h"
#include "base/words.h"
#include "sequence/csv_columns.h"
#include "sequence/csv_reader.h"
#include "sequence/formats.h"
#include "sheets/io_table.h"
#include "sheets/workbook.h"

struct table_in_sheet {
    struct rows rows;
    struct csv_header *header;
};

static bool read_one(struct rows *rows, const struct read_context *context,
                     struct sequence *sequence, struct error *error)
{
    g_autoptr(CsvHeader) header = csv_header_read(rows, context, sequence, error);
    return header && csv_read_steps(rows, header, NULL, context, sequence, error);
}

static bool has_signals_in_rows(const struct grid *grid, const struct read_context *context)
{
    return csv_header_probe((struct rows){.grid = grid, .is_transposed = true}, context) ==
           HEADER_FOUND;
}

/* NULL unless the text has its signals in rows. */
static struct grid *load_if_transposed(const struct source *source,
                                       const struct read_context *context)
{
    struct error ignored;
    g_autoptr(TextReader) text = text_reader_new(source, &ignored);
    if (!text || source->status.st_size > MAX_DOCUMENT_BYTES ||
        csv_header_probe((struct rows){.text = text}, context) == HEADER_FOUND)
        return NULL;
    for (const char *delimiter = ",;\t|"; *delimiter != '\0'; delimiter++) {
        g_autoptr(Grid) grid = rows_load_grid(source, *delimiter, &ignored);
        if (grid && grid->width > 1 && has_signals_in_rows(grid, context))
            return g_steal_pointer(&grid);
    }
    return NULL;
}

bool sequence_read_table(const struct source *source, struct text_reader *text,
                         const struct read_context *context, struct sequence *sequence,
                         struct error *error)
{
    g_autoptr(Grid) grid = load_if_transposed(source, context);
    if (!grid)
        return read_one(&(struct rows){.text = text}, context, sequence, error);
    sequence->line_word = "column";
    return read_one(&(struct rows){.grid = grid, .is_transposed = true}, context, sequence, error);
}

static const struct grid *sheet_at(const GPtrArray *sheets, size_t index)
{
    return g_ptr_array_index(sheets, index);
}

static char *join_names(const GPtrArray *sheets)
{
    g_autoptr(GPtrArray) names = texts_new();
    for (size_t i = 0; i < sheets->len; i++)
        texts_add(names, "'%s'", sheet_at(sheets, i)->name);
    return texts_join(names, ", ");
}

static bool choose_named(const GPtrArray *sheets, char *const *names, GPtrArray *chosen,
                         struct error *error)
{
    for (; *names; names++) {
        size_t index = 0;
        while (index < sheets->len && !words_equal(sheet_at(sheets, index)->name, *names))
            index++;
        g_autofree char *known = join_names(sheets);
        if (index == sheets->len || g_ptr_array_find(chosen, sheet_at(sheets, index), NULL))
            return error_at(error, (struct place){.file = sheet_at(sheets, 0)->path},
                            "--sheet %s: name each sheet once, from: %s", *names, known);
        g_ptr_array_add(chosen, g_ptr_array_index(sheets, index));
    }
    return true;
}

static bool names_a_signal(const struct grid *grid, size_t row, size_t width,
                           const struct read_context *context)
{
    for (size_t i = 0; i < MIN(width, grid_row_width(grid, row)); i++) {
        const char *name = NULL;
        enum column_kind kind = csv_columns_classify(grid_text(grid, row, i), context, &name);
        if (kind == COLUMN_INPUT || kind == COLUMN_OUTPUT)
            return true;
    }
    return false;
}

/* With signals in its header, or to the left of its names, it is only a test's legend. */
static bool is_io_list(const struct grid *grid, const struct read_context *context)
{
    struct io_table table;
    if (!io_table_find(grid, &table) || io_table_has_more_values(&table))
        return false;
    for (size_t row = 0; row < grid->rows->len; row++) {
        if (names_a_signal(grid, row, row == table.row ? grid->width : table.columns[IO_NAME],
                           context))
            return false;
    }
    return true;
}

/* A sheet of values whose header is mistyped must not be passed over as a cover would be. */
static bool may_hold_steps(const struct grid *grid, const struct read_context *context)
{
    if (grid->flaw)
        return true;
    return !is_io_list(grid, context) &&
           (has_signals_in_rows(grid, context) ||
            csv_header_probe((struct rows){.grid = grid}, context) != HEADER_NO_TABLE);
}

static bool choose_by_contents(const GPtrArray *sheets, const struct read_context *context,
                               GPtrArray *chosen, struct error *error)
{
    for (size_t i = 0; i < sheets->len; i++) {
        const struct grid *grid = sheet_at(sheets, i);
        if (sheets->len == 1 || may_hold_steps(grid, context))
            g_ptr_array_add(chosen, g_ptr_array_index(sheets, i));
        else if (grid->rows->len > 0)
            read_notice(
                context, (struct place){.file = grid->path},
                "the sheet '%s' is not played, since no header in it names the PLC's signals",
                grid->name);
    }
    g_autofree char *names = join_names(chosen->len > 0 ? chosen : sheets);
    struct place place = {.file = sheet_at(sheets, 0)->path};
    if (chosen->len == 0)
        return error_at(error, place, "none of its sheets (%s) holds a test table", names);
    return chosen->len == 1 || context->table.takes_all_sheets ||
           error_at(error, place,
                    "several sheets hold tables (%s); choose with --sheet NAME, or play each as a "
                    "segment with --all-sheets",
                    names);
}

static bool read_header(const struct grid *grid, struct table_in_sheet *table,
                        const struct read_context *context, struct sequence *sequence,
                        struct error *error)
{
    g_autofree char *hidden = texts_join(grid->hidden, ", ");
    if (grid->flaw)
        return error_set(error, ERROR_INPUT, "%s", grid->flaw);
    if (grid->hidden->len > 0)
        read_notice(context, (struct place){.file = grid->path},
                    "in the sheet '%s', what is hidden is played too: %s", grid->name, hidden);
    table->rows.grid = grid;
    table->rows.is_transposed = csv_header_probe(table->rows, context) != HEADER_FOUND &&
                                has_signals_in_rows(grid, context);
    sequence->line_word = table->rows.is_transposed ? "column" : "row";
    table->header = csv_header_read(&table->rows, context, sequence, error);
    return table->header != NULL;
}

/* An output that a sheet lacks goes unchecked there, but an input would have no value. */
static bool check_inputs(const struct csv_header *header, const struct sequence *sequence,
                         struct error *error)
{
    struct bits missing = bits_first(sequence_input_count(sequence));
    for (size_t i = 0; i < header->row->count; i++) {
        if (header->columns[i].kind == COLUMN_INPUT)
            bits_set(&missing, header->columns[i].signal, false);
    }
    g_autofree char *names = names_join(sequence->signals.inputs, missing);
    return !bits_any(missing) ||
           error_at(
               error, csv_row_place(header->row, 0),
               "this sheet lacks inputs that another has (%s); add them, or play it alone with "
               "--sheet",
               names);
}

static bool read_sheet(struct table_in_sheet *table, bool is_segment,
                       const struct read_context *context, struct sequence *sequence,
                       struct error *error)
{
    const char *name = table->rows.grid->name;
    struct place place = csv_row_place(table->header->row, 0);
    size_t before = sequence->step_count;
    return (!is_segment || name_check(name, place, error)) &&
           check_inputs(table->header, sequence, error) &&
           csv_read_steps(&table->rows, table->header, is_segment ? name : NULL, context, sequence,
                          error) &&
           (sequence->step_count > before ||
            error_at(error, place, "this sheet has no steps; add a row for each below the header"));
}

static void clear_table(void *table)
{
    csv_header_free(((struct table_in_sheet *)table)->header);
}

bool sequence_read_workbook(const struct source *source, const struct read_context *context,
                            struct sequence *sequence, struct error *error)
{
    g_autoptr(GPtrArray) sheets = workbook_read(source, error);
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_autoptr(GArray) tables = g_array_new(FALSE, TRUE, sizeof(struct table_in_sheet));
    bool is_read = sheets && (context->table.sheets
                                  ? choose_named(sheets, context->table.sheets, chosen, error)
                                  : choose_by_contents(sheets, context, chosen, error));
    bool are_segments = chosen->len > 1 || context->table.takes_all_sheets;
    g_array_set_clear_func(tables, clear_table);
    g_array_set_size(tables, chosen->len);
    for (size_t i = 0; is_read && i < chosen->len; i++)
        is_read = read_header(sheet_at(chosen, i), &g_array_index(tables, struct table_in_sheet, i),
                              context, sequence, error);
    for (size_t i = 0; is_read && i < chosen->len; i++)
        is_read = read_sheet(&g_array_index(tables, struct table_in_sheet, i), are_segments,
                             context, sequence, error);
    return is_read;
}
