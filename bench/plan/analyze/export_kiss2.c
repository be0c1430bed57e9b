/* A Mealy table in KISS2. Each timer is one more input, which is 1 as it expires. */
#include "plan/analyze/export.h"

#define POWER_UP_LABEL "power-up"

struct writer {
    const struct machine *machine;
    GPtrArray *labels;
    FILE *stream;
};

static const char *label_of(const struct writer *writer, uint32_t state)
{
    return state == POWER_UP ? POWER_UP_LABEL : g_ptr_array_index(writer->labels, state);
}

static void write_row(void *context, struct move move, uint32_t next)
{
    const struct writer *writer = context;
    const struct program *program = writer->machine->program;
    struct expectation outputs = machine_outputs(writer->machine, next);
    struct bits inputs = {{move.combination}};
    char input_text[MAX_SIGNALS + 1];
    char output_text[MAX_SIGNALS + 1];
    if (move.timer != NO_TIMER)
        bits_set(&inputs, program_input_count(program) + (size_t)move.timer, true);
    bits_format(inputs, program_input_count(program) + program->timers->len, input_text);
    expectation_format(&outputs, program_output_count(program), output_text);
    fprintf(writer->stream, "%s %s %s %s\n", input_text, label_of(writer, move.from),
            label_of(writer, next), output_text);
}

static void write_names(const struct names *names, FILE *stream)
{
    for (size_t i = 0; i < names_count(names); i++) {
        g_autofree char *name = g_strdelimit(g_strdup(names_at(names, i)), " #", '_');
        fprintf(stream, " %s", name);
    }
}

bool export_kiss2(const struct machine *machine, FILE *stream, struct error *error G_GNUC_UNUSED)
{
    const struct program *program = machine->program;
    g_autoptr(GPtrArray) labels = machine_labels(machine);
    struct writer writer = {machine, labels, stream};
    uint32_t start = export_starting_state(machine);
    for (size_t i = 0; i < program->timers->len; i++)
        fprintf(stream, "# expiry%zu: %s\n", i, program_timer(program, i)->name);
    fprintf(stream, ".i %zu\n.o %zu\n.ilb", program_input_count(program) + program->timers->len,
            program_output_count(program));
    write_names(program->signals.inputs, stream);
    for (size_t i = 0; i < program->timers->len; i++)
        fprintf(stream, " expiry%zu", i);
    fputs("\n.ob", stream);
    write_names(program->signals.outputs, stream);
    fprintf(stream, "\n.p %zu\n.s %zu\n.r %s\n", export_count_moves(machine),
            machine_state_count(machine) + (start == POWER_UP), label_of(&writer, start));
    export_visit_moves(machine, write_row, &writer);
    fputs(".e\n", stream);
    return true;
}
