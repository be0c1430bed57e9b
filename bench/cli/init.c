/* plcbench init */
#include "base/terminal.h"
#include "base/text.h"
#include "cli/command.h"
#include "commission/first_bench.h"
#include "drivers/table.h"
#include "run/record/folder.h"
#include "sheets/workbook.h"

static struct io_list *load(const char *path, const struct spec_choice *choice, struct error *error)
{
    g_autoptr(Source) source = spec_open(path, NULL, error);
    if (!source)
        return NULL;
    if (io_list_is_one(source))
        return io_list_read(source, error);
    g_autoptr(Program) program = workbook_is_one(source) ? NULL : spec_read(source, choice, error);
    if (program)
        return io_list_of_program(program);
    if (workbook_is_one(source) || g_str_has_suffix(path, ".csv"))
        error_format_at(error, (struct place){.file = path},
                        "an I/O list needs a header with 'name', and 'direction' or 'address'");
    return NULL;
}

static int init_main(const struct command *command, int argc, char **argv)
{
    g_auto(SpecChoice) choice = {0};
    g_auto(GStrv) drivers = drivers_list_names();
    g_autofree char *driver = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("driver", 0, &driver, "NAME",
                    "The driver (one that knows the addresses, or modbus-tcp)"),
        OPTIONS_CHOICE(&choice),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    int chosen = 0;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        (driver &&
         !command_choose(driver, "--driver", (const char *const *)drivers, &chosen, &error)))
        return command_fail(&error);
    g_autoptr(IoList) list = load(argv[1], &choice, &error);
    g_autofree char *name = folder_safe_name(argv[1]);
    g_autofree char *file =
        list ? first_bench_write(list, name, driver ? drivers[chosen] : NULL, &error) : NULL;
    if (!file)
        return command_fail(&error);
    if (list->has_guessed_code_page)
        say_warning("%s: " GUESSED_CODE_PAGE, argv[1]);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(file), "\n", -1);
    for (char **line = lines; *line; line++)
        say("%s", *line);
    return 0;
}

const struct command INIT_COMMAND = {
    .name = "init",
    .operands = "(SPEC | IO_LIST) [--driver NAME]",
    .summary = "Print a bench file to start from, for a specification or an I/O list.",
    .main = init_main,
};
