/* plcbench analyze */
#include "base/files.h"
#include "base/terminal.h"
#include "base/texts.h"
#include "cli/command.h"
#include "plan/analyze/show.h"
#include "plan/verify/show.h"
#include "sequence/csv_write.h"
#include "spec/plant/read.h"

static int analyze_alone(const char *path, struct spec_choice *choice, const char *against,
                         bool is_verbose)
{
    struct error error;
    choice->is_shared = against != NULL;
    g_autoptr(Program) spec = command_load_spec(path, choice, &error);
    g_autoptr(Program) implementation =
        spec && against ? command_load_spec(against, choice, &error) : NULL;
    g_autoptr(Analysis) analysis =
        spec && (implementation || !against) ? analysis_run(spec, &error) : NULL;
    if (!analysis)
        return command_fail(&error);
    g_autoptr(ProgramComparison) comparison =
        implementation ? comparison_run(analysis, implementation) : NULL;
    if (command_wants_json)
        analysis_print_json(analysis, comparison);
    else
        analysis_print_text(analysis, comparison, is_verbose);
    bool found_something = analysis_found_something(analysis) ||
                           (comparison && comparison_found_something(comparison));
    return found_something ? VERDICT_FAIL : 0;
}

static int prove(const struct program *spec, const struct plant *plant, const char *output)
{
    struct error error;
    g_autoptr(GPtrArray) warnings = texts_new();
    texts_merge(warnings, spec->notices);
    texts_merge(warnings, plant->motion->notices);
    if (plant->properties->len == 0)
        texts_add(warnings, "%s has no properties; add 'never', 'responses' or 'always_reachable'",
                  plant->motion->path);
    say_warnings(warnings);
    g_autoptr(LoopAnalysis) analysis = loop_analysis_run(spec, plant, &error);
    if (!analysis ||
        (output && analysis->stories && !sequence_save_csv(analysis->stories, output, &error)))
        return command_fail(&error);
    if (command_wants_json)
        loop_analysis_print_json(analysis, warnings);
    else
        loop_analysis_print_text(analysis, output);
    if (loop_analysis_count(analysis, STANDING_VIOLATED) > 0)
        return VERDICT_FAIL;
    return loop_analysis_count(analysis, STANDING_UNDECIDED) > 0 ? VERDICT_INCONCLUSIVE : 0;
}

static int analyze_with_plant(const char *path, const struct spec_choice *choice,
                              const char *plant_path, const char *output)
{
    struct error error;
    if (!file_check_distinct(output, path, &error) ||
        !file_check_distinct(output, plant_path, &error))
        return command_fail(&error);
    g_autoptr(Source) source = spec_open(path, NULL, &error);
    g_autoptr(Program) spec = source ? spec_read(source, choice, &error) : NULL;
    g_autoptr(Source) plant_source = spec ? plant_open(plant_path, NULL, &error) : NULL;
    g_autoptr(Plant) plant =
        plant_source ? plant_read(plant_source, &spec->signals, spec->path, &error) : NULL;
    return plant ? prove(spec, plant, output) : command_fail(&error);
}

static int analyze_main(const struct command *command, int argc, char **argv)
{
    g_auto(SpecChoice) choice = {0};
    g_autofree char *against = NULL;
    g_autofree char *plant = NULL;
    g_autofree char *output = NULL;
    gboolean is_verbose = FALSE;
    const GOptionEntry options[] = {
        OPTION_TEXT("against", 0, &against, "IMPLEMENTATION",
                    "Compare it with this program, in any format"),
        OPTION_TEXT("plant", 0, &plant, "PLANT", "Prove this plant's properties in closed loop"),
        OPTION_TEXT("output", 'o', &output, "SEQUENCE",
                    "With --plant: write the steps that play each violation"),
        OPTION_FLAG("verbose", &is_verbose, "Also list its states, dependencies and parts"),
        OPTION_JSON,
        OPTIONS_CHOICE(&choice),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        (output && !command_require(plant, "with -o, --plant PLANT", &error)))
        return command_fail(&error);
    if (plant && (against || g_strcmp0(output, "-") == 0)) {
        error_format(&error, ERROR_INPUT, "%s",
                     against ? "--against does not go with --plant; drop one"
                             : "the proofs go to standard output; give -o a file");
        return command_fail(&error);
    }
    return plant ? analyze_with_plant(argv[1], &choice, plant, output)
                 : analyze_alone(argv[1], &choice, against, is_verbose);
}

const struct command ANALYZE_COMMAND = {
    .name = "analyze",
    .operands = "SPEC [--against IMPLEMENTATION | --plant PLANT]",
    .summary = "Say what holds of a specification, what does not, and what a test will take.",
    .main = analyze_main,
};
