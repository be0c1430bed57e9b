/*
 * A drawing for Graphviz: a box for each state, and one arrow for all the ways from one to another.
 */
#include "plan/analyze/export.h"
#include "plan/states/condition.h"

enum {
    MOST_STATES_DRAWN = 1000,
    MOST_COUPLES_DRAWN = 1 << 18,
};

struct arrow {
    uint32_t from;
    uint32_t to;
    int timer;
};

struct drawing {
    const struct machine *machine;
    struct key_set arrows;
    struct table conditions; /* a set of combinations for each arrow */
    bool has_failed;
    struct error *error;
};

static void collect(void *context, struct move move, uint32_t next)
{
    struct drawing *drawing = context;
    struct arrow arrow = {move.from, next, move.timer};
    uint32_t number = 0;
    if (drawing->has_failed || (move.from == next && move.timer == NO_TIMER))
        return;
    drawing->has_failed = !key_set_add(&drawing->arrows, &arrow, &number, drawing->error) ||
                          !table_extend(&drawing->conditions, (size_t)number + 1, drawing->error);
    if (!drawing->has_failed)
        ((uint64_t *)table_row(&drawing->conditions, number))[move.combination / LANES] |=
            UINT64_C(1) << (move.combination % LANES);
}

static void write_escaped(const char *text, FILE *stream)
{
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', stream);
        fputc(*text, stream);
    }
}

static void write_state(const struct machine *machine, uint32_t state, const char *label,
                        FILE *stream)
{
    const struct names *names = machine->program->signals.outputs;
    struct expectation outputs = machine_outputs(machine, state);
    fprintf(stream, "  s%u [label=\"", state);
    write_escaped(label, stream);
    for (size_t i = 0; i < names_count(names); i++) {
        if (!bits_get(outputs.values, i))
            continue;
        fputs("\\n", stream);
        write_escaped(names_at(names, i), stream);
        fputs(" = 1", stream);
    }
    fputs("\"];\n", stream);
}

static void write_arrow(const struct drawing *drawing, uint32_t number, FILE *stream)
{
    const struct arrow *arrow = key_set_key(&drawing->arrows, number);
    g_autofree char *condition =
        condition_text(drawing->machine, table_row(&drawing->conditions, number), false);
    if (arrow->from == POWER_UP)
        fprintf(stream, "  start -> s%u [label=\"", arrow->to);
    else
        fprintf(stream, "  s%u -> s%u [label=\"", arrow->from, arrow->to);
    if (arrow->timer != NO_TIMER) {
        write_escaped(program_timer(drawing->machine->program, (size_t)arrow->timer)->name, stream);
        fputs(" expires\\n", stream);
    }
    write_escaped(condition, stream);
    fputs(arrow->timer == NO_TIMER ? "\"];\n" : "\", style=dashed];\n", stream);
}

static void write_drawing(const struct drawing *drawing, FILE *stream)
{
    const struct machine *machine = drawing->machine;
    g_autoptr(GPtrArray) labels = machine_labels(machine);
    fputs("digraph machine {\n  node [shape=box, style=rounded];\n  start [shape=point];\n",
          stream);
    for (uint32_t state = 0; state < machine_state_count(machine); state++)
        write_state(machine, state, g_ptr_array_index(labels, state), stream);
    if (export_starting_state(machine) != POWER_UP)
        fprintf(stream, "  start -> s%u;\n", export_starting_state(machine));
    for (uint32_t i = 0; i < key_set_count(&drawing->arrows); i++)
        write_arrow(drawing, i, stream);
    fputs("}\n", stream);
}

bool export_dot(const struct machine *machine, FILE *stream, struct error *error)
{
    if (machine_state_count(machine) > MOST_STATES_DRAWN ||
        machine->next.count > MOST_COUPLES_DRAWN)
        return error_at(
            error, (struct place){.file = machine->program->path},
            "%zu states and %zu couples are too many to draw; use --format kiss2 or aut",
            machine_state_count(machine), machine->couples);
    struct drawing drawing = {machine,
                              key_set_new(sizeof(struct arrow)),
                              {.row_size = condition_words(machine) * sizeof(uint64_t)},
                              false,
                              error};
    export_visit_moves(machine, collect, &drawing);
    if (!drawing.has_failed)
        write_drawing(&drawing, stream);
    key_set_clear(&drawing.arrows);
    table_clear(&drawing.conditions);
    return !drawing.has_failed;
}
