/* plcbench analyze */
#include "cli/command.h"
#include "plan/analyze/show.h"

static int analyze_main(const struct command *command, int argc, char **argv)
{
    g_auto(SpecChoice) choice = {0};
    g_autofree char *against = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("against", 0, &against, "IMPLEMENTATION",
                    "Compare it with this program, in any format"),
        OPTION_JSON,
        OPTIONS_CHOICE(&choice),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error))
        return command_fail(&error);
    choice.is_shared = against != NULL;
    g_autoptr(Program) spec = command_load_spec(argv[1], &choice, &error);
    g_autoptr(Program) implementation =
        spec && against ? command_load_spec(against, &choice, &error) : NULL;
    g_autoptr(Analysis) analysis =
        spec && (implementation || !against) ? analysis_run(spec, &error) : NULL;
    if (!analysis)
        return command_fail(&error);
    g_autoptr(ProgramComparison) comparison =
        implementation ? comparison_run(analysis, implementation) : NULL;
    (command_wants_json ? analysis_print_json : analysis_print_text)(analysis, comparison);
    bool found_something = analysis_found_something(analysis) ||
                           (comparison && comparison_found_something(comparison));
    return found_something ? VERDICT_FAIL : 0;
}

const struct command ANALYZE_COMMAND = {
    .name = "analyze",
    .operands = "SPEC [--against IMPLEMENTATION]",
    .summary = "Count a specification's states and couples, and look for mistakes in it.",
    .main = analyze_main,
};
