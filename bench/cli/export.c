/* plcbench export */
#include "plan/analyze/export.h"
#include "base/files.h"
#include "base/yaml_fields.h"
#include "cli/command.h"

struct order {
    const struct machine *machine;
    int format;
};

static bool write_machine(FILE *stream, const void *context, struct error *error)
{
    static machine_exporter *const EXPORTERS[] = {export_aut, export_dot, export_kiss2};
    const struct order *order = context;
    if (order->machine->oscillates)
        return error_at(error, (struct place){.file = order->machine->program->path},
                        "it oscillates; 'plcbench analyze' shows where");
    return EXPORTERS[order->format](order->machine, stream, error);
}

static int export_main(const struct command *command, int argc, char **argv)
{
    g_auto(SpecChoice) choice = {0};
    g_autofree char *format = NULL;
    g_autofree char *output = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("format", 0, &format, "FORMAT", "aut (Aldebaran), dot (Graphviz) or kiss2"),
        OPTION_OUTPUT(&output, "FILE"),
        OPTIONS_CHOICE(&choice),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    struct order order = {0};
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        !file_check_distinct(output, argv[1], &error) ||
        !command_choose(format, "--format", WORDS("aut", "dot", "kiss2"), &order.format, &error))
        return command_fail(&error);
    g_autoptr(Program) program = command_load_spec(argv[1], &choice, &error);
    g_autoptr(Machine) machine = program ? machine_explore(program, NULL, &error) : NULL;
    order.machine = machine;
    return machine && file_write_with(output, write_machine, &order, &error) ? 0
                                                                             : command_fail(&error);
}

const struct command EXPORT_COMMAND = {
    .name = "export",
    .operands = "SPEC --format aut|dot|kiss2",
    .summary = "Write a specification's machine for other tools.",
    .main = export_main,
};
