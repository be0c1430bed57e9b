/* plcbench certificate */
#include "base/terminal.h"
#include "base/texts.h"
#include "cli/command.h"
#include "drivers/table.h"

static int certificate_main(const struct command *command, int argc, char **argv)
{
    const GOptionEntry options[] = {G_OPTION_ENTRY_NULL};
    g_autoptr(GPtrArray) lines = texts_new();
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error))
        return command_fail(&error);
    const struct driver_type *opcua = drivers_find("opcua", &error);
    if (!opcua || !opcua->make_certificate(argv[1], lines, &error))
        return command_fail(&error);
    for (size_t i = 0; i < lines->len; i++)
        say("%s", texts_at(lines, i));
    return 0;
}

const struct command CERTIFICATE_COMMAND = {
    .name = "certificate",
    .operands = "FOLDER",
    .summary = "Make the certificate and the key that the bench shows to an OPC UA server.\n\n"
               "It prints the lines for the bench file, and replaces no file.",
    .main = certificate_main,
};
