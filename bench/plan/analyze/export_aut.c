/*
 * An Aldebaran transition system, in which ?input and !output labels alternate. Each state of the
 * machine is two: one that waits for an input, and one that is about to show its outputs.
 */
#include "plan/analyze/export.h"

struct writer {
    const struct machine *machine;
    uint32_t start;
    FILE *stream;
};

/* The starting state is number 0, as some tools demand. */
static size_t waiting_number(const struct writer *writer, uint32_t state)
{
    if (state == writer->start)
        return 0;
    return writer->start == POWER_UP || state < writer->start ? (size_t)state + 1 : state;
}

static size_t showing_number(const struct writer *writer, size_t state)
{
    return machine_state_count(writer->machine) + (writer->start == POWER_UP) + state;
}

static void write_name(const char *name, FILE *stream)
{
    for (; *name; name++)
        fputc(*name == '"' ? '_' : *name, stream);
}

static void write_values(const struct names *names, struct expectation values, FILE *stream)
{
    const char *separator = "";
    for (size_t i = 0; i < names_count(names); i++) {
        if (!bits_get(values.checked, i))
            continue;
        fputs(separator, stream);
        write_name(names_at(names, i), stream);
        fputs(bits_get(values.values, i) ? "=1" : "=0", stream);
        separator = " ";
    }
}

static void write_input(void *context, struct move move, uint32_t next)
{
    const struct writer *writer = context;
    const struct program *program = writer->machine->program;
    fprintf(writer->stream, "(%zu, \"?", waiting_number(writer, move.from));
    write_values(program->signals.inputs,
                 (struct expectation){{{move.combination}}, {{UINT64_MAX}}}, writer->stream);
    if (move.timer != NO_TIMER) {
        fputs(" expiry=", writer->stream);
        write_name(program_timer(program, (size_t)move.timer)->name, writer->stream);
    }
    fprintf(writer->stream, "\", %zu)\n", showing_number(writer, next));
}

bool export_aut(const struct machine *machine, FILE *stream, struct error *error G_GNUC_UNUSED)
{
    struct writer writer = {machine, export_starting_state(machine), stream};
    size_t states = machine_state_count(machine);
    fprintf(stream, "des (0, %zu, %zu)\n", export_count_moves(machine) + states,
            showing_number(&writer, states));
    export_visit_moves(machine, write_input, &writer);
    for (uint32_t state = 0; state < states; state++) {
        fprintf(stream, "(%zu, \"!", showing_number(&writer, state));
        write_values(machine->program->signals.outputs, machine_outputs(machine, state), stream);
        fprintf(stream, "\", %zu)\n", waiting_number(&writer, state));
    }
    return true;
}
