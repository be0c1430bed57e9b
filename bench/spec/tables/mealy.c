#include "spec/tables/mealy.h"

#include "spec/evolution.h"

#include <string.h>

/* Comparing rows in pairs is quadratic. */
#define MOST_COMPARISONS 200000000

struct compiler {
    const struct mealy_table *table;
    struct program *program;
    struct evolving_step *states;
    GHashTable *cubes;   /* input pattern -> slot */
    GHashTable *results; /* output pattern -> whether a row with it matches */
    GPtrArray *patterns; /* the keys of `results`, in the order they came */
};

static const struct mealy_row *row_at(const struct mealy_table *table, size_t index)
{
    return &g_array_index(table->rows, struct mealy_row, index);
}

static bool conflict(const struct expectation *a, const struct expectation *b)
{
    for (size_t i = 0; i < BITS_WORDS; i++) {
        if ((a->values.word[i] ^ b->values.word[i]) & a->checked.word[i] & b->checked.word[i])
            return true;
    }
    return false;
}

static int compare_sources(const void *a, const void *b)
{
    return ((const struct mealy_row *)a)->from - ((const struct mealy_row *)b)->from;
}

static bool check_deterministic(const struct mealy_table *table, struct error *error)
{
    g_autoptr(GArray) sorted = g_array_copy(table->rows);
    g_array_sort(sorted, compare_sources);
    const struct mealy_row *rows = (const struct mealy_row *)(void *)sorted->data;
    size_t comparisons = 0;
    for (size_t i = 0; i < sorted->len; i++) {
        for (size_t j = i + 1;
             j < sorted->len && (rows[i].from == ANY_STATE || rows[i].from == rows[j].from); j++) {
            if (++comparisons > MOST_COMPARISONS)
                return error_at(error, rows[j].place,
                                "too many rows for one state; merge some with '-'");
            if (!conflict(&rows[i].inputs, &rows[j].inputs) &&
                (rows[i].to != rows[j].to || conflict(&rows[i].outputs, &rows[j].outputs)))
                return error_at(
                    error, rows[j].place,
                    "this row contradicts line %u for some inputs; make them agree or not overlap",
                    rows[i].place.line);
        }
    }
    return true;
}

static slot_index cube_of(struct compiler *compiler, const struct expectation *inputs)
{
    struct program *program = compiler->program;
    char pattern[MAX_SIGNALS + 1];
    expectation_format(inputs, program_input_count(program), pattern);
    slot_index cube = GPOINTER_TO_UINT(g_hash_table_lookup(compiler->cubes, pattern));
    if (cube != SLOT_FALSE)
        return cube;
    cube = SLOT_TRUE;
    for (size_t i = 0; pattern[i]; i++) {
        if (pattern[i] != '-')
            cube = pattern[i] == '1' ? emit(program, OP_AND, cube, program_input_slot(i))
                                     : emit_and_not(program, cube, program_input_slot(i));
    }
    g_hash_table_insert(compiler->cubes, g_strdup(pattern), GUINT_TO_POINTER(cube));
    return cube;
}

static void compile_row(struct compiler *compiler, const struct mealy_row *row)
{
    struct program *program = compiler->program;
    struct origin origin = {row->place, "this row"};
    slot_index matches = cube_of(compiler, &row->inputs);
    if (row->from != ANY_STATE)
        matches = emit(program, OP_AND, matches, compiler->states[row->from].active);
    evolution_enter(program, &compiler->states[row->to], matches, origin);

    char pattern[MAX_SIGNALS + 1];
    expectation_format(&row->outputs, program_output_count(program), pattern);
    char *key = (char *)emit_text(program, "%s", pattern);
    slot_index earlier = GPOINTER_TO_UINT(g_hash_table_lookup(compiler->results, key));
    if (earlier == SLOT_FALSE)
        g_ptr_array_add(compiler->patterns, key);
    g_hash_table_insert(compiler->results, key,
                        GUINT_TO_POINTER(emit(program, OP_OR, earlier, matches)));
}

/* Whether some matching row has one of these characters for the output. NULL takes every row. */
static slot_index any_result(const struct compiler *compiler, size_t output, const char *characters)
{
    slot_index any = SLOT_FALSE;
    for (size_t i = 0;
         i < compiler->patterns->len && compiler->program->instructions->len <= MAX_INSTRUCTIONS;
         i++) {
        const char *pattern = g_ptr_array_index(compiler->patterns, i);
        if (!characters || strchr(characters, pattern[output]))
            any = emit(compiler->program, OP_OR, any,
                       GPOINTER_TO_UINT(g_hash_table_lookup(compiler->results, pattern)));
    }
    return any;
}

static void emit_results(struct compiler *compiler)
{
    struct program *program = compiler->program;
    slot_index matched = any_result(compiler, 0, NULL);
    for (size_t i = 0; i < names_count(compiler->table->states); i++) {
        compiler->states[i].leaving = matched;
        evolution_apply(program, &compiler->states[i]);
    }
    for (size_t i = 0; i < program_output_count(program); i++) {
        emit_copy(program, program_output_slot(program, i), any_result(compiler, i, "1"));
        slot_index checked = emit(program, OP_COPY, any_result(compiler, i, "01"), SLOT_FALSE);
        g_array_append_val(program->checked_slots, checked);
    }
    emit_rule(program, program->assumptions, NULL, compiler->table->place, matched);
}

bool mealy_compile(const struct mealy_table *table, struct program *program, struct error *error)
{
    if (!check_deterministic(table, error))
        return false;
    g_autoptr(GHashTable) cubes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) results = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) patterns = g_ptr_array_new();
    struct compiler compiler = {
        table, program, g_new0(struct evolving_step, names_count(table->states)),
        cubes, results, patterns};
    for (size_t i = 0; i < names_count(table->states); i++)
        compiler.states[i] = evolution_add_step(program, names_at(table->states, i), table->place,
                                                (int)i == table->reset_state);
    for (size_t i = 0; i < table->rows->len && program->instructions->len <= MAX_INSTRUCTIONS; i++)
        compile_row(&compiler, row_at(table, i));
    emit_results(&compiler);
    g_free(compiler.states);
    return emit_check_size(program, table->place, error);
}
