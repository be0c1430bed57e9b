/* plcbench analyze */
#include "analysis/analysis.h"
#include "cli/command.h"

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
    g_autoptr(Program) spec = command_load_spec(argv[1], &choice, NULL, &error);
    g_autoptr(Program) implementation =
        spec && against ? command_load_spec(against, &choice, NULL, &error) : NULL;
    json_auto_t *analysis =
        spec && (implementation || !against) ? analysis_run(spec, &error) : NULL;
    if (!analysis)
        return command_fail(&error);
    json_t *warnings = json_texts(spec->notices);
    json_object_set_new(analysis, "warnings", warnings);
    if (implementation) {
        json_auto_t *more = json_texts(implementation->notices);
        json_array_extend(warnings, more);
        analysis_compare(analysis, spec, implementation);
    }
    (command_wants_json ? json_print : analysis_print)(analysis);
    return analysis_found_something(analysis) ? VERDICT_FAIL : 0;
}

const struct command ANALYZE_COMMAND = {
    .name = "analyze",
    .operands = "SPEC [--against IMPLEMENTATION]",
    .summary = "Count a specification's states and couples, and look for mistakes in it.",
    .main = analyze_main,
};
