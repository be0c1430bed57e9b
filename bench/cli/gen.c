/* plcbench gen */
#include "base/files.h"
#include "base/terminal.h"
#include "base/version.h"
#include "cli/command.h"
#include "diagnose/score.h"
#include "run/config/bench_file.h"
#include "run/execute/generation.h"
#include "run/execute/setup.h"
#include "sequence/csv_write.h"
#include "sequence/expectations.h"
#include "spec/booleans.h"
#include "spec/plant/library.h"

/* `request` only lends its fields for the bench file, --timing, the plant and the specification. */
struct arguments {
    struct run_request request;
    char *method;
    char *output;
    gboolean from_rest;
    gboolean split;
    gboolean thorough;
    gboolean score;
    int max_segment;
    int shards;
    struct test_arguments test;
};

static bool take_bench(const struct arguments *arguments, const struct program *program,
                       struct generation_options *options, struct signals *signals,
                       struct error *error)
{
    const char *path = arguments->request.bench;
    g_autoptr(Bench) bench = path ? setup_load_bench(path, error) : bench_new("", ".");
    if (!bench || !bench_adjust_timing(bench, arguments->request.timing, error))
        return false;
    options->timing = bench->timing;
    return !path || generation_fit_bench(options, program, bench, signals, error);
}

static bool take_options(const struct arguments *arguments, struct generation_options *options,
                         struct error *error)
{
    int method = METHOD_SIC;
    unsigned max_segment = 0;
    struct test_request test = {0};
    bool is_searched = arguments->test.budget || arguments->request.plant;
    if (!command_test_options(&arguments->test, arguments->request.plant, &test, error) ||
        (arguments->test.seed && !is_searched &&
         !command_require(arguments->test.budget, "with --seed, --budget TIME", error)) ||
        (arguments->method &&
         !command_choose(arguments->method, "--method", METHOD_NAMES, &method, error)) ||
        (arguments->max_segment != MAX_STEPS &&
         !command_count(arguments->max_segment, "--max-segment", 1, MAX_STEPS, &max_segment,
                        error)) ||
        !command_count(arguments->shards, "--shards", 1, MAX_SHARDS, &options->shards, error) ||
        (arguments->shards > 1 &&
         !command_require(arguments->test.budget, "with --shards, --budget TIME", error)) ||
        !duration_parse_option("--scan", arguments->request.simulation.scan, MICROSECOND,
                               &options->scan, error) ||
        (command_wants_json &&
         !command_require(g_strcmp0(arguments->output, "-") ? arguments->output : NULL,
                          "with --json, -o FILE", error)))
        return false;
    options->budget = is_searched ? test.budget : 0;
    options->seed = is_searched ? test.seed : 0;
    options->fails_sensors = test.fails_sensors;
    options->ends_once_covered = is_searched && !arguments->test.budget;
    options->method = (enum method)method;
    options->max_segment = max_segment;
    options->from_rest = arguments->from_rest;
    options->split = arguments->split;
    options->thorough = arguments->thorough;
    return true;
}

static json_t *describe_faults(const struct generation_options *options,
                               const struct fault_account *faults)
{
    static const char *const KEYS[FATES] = {"caught", "equivalent", "need_more_time", "unknown"};
    json_t *object = json_pack("{s:f, s:I, s:f, s:I}", "budget_s", (double)faults->budget / SECOND,
                               "seed", (json_int_t)options->seed, "needed_s",
                               (double)faults->needed / SECOND, "total", (json_int_t)faults->total);
    for (size_t fate = 0; fate < FATES; fate++)
        json_put_count(object, KEYS[fate], faults->of_fate[fate]);
    json_put(object, "unknown_examples", json_texts(faults->unknown));
    json_put_count(object, "transitions", faults->transitions.listed);
    json_put_count(object, "transitions_identified", faults->transitions.identified);
    return object;
}

static void print_json(const struct program *program, const struct generation_options *options,
                       const struct generation_facts *facts, const struct sequence *sequence,
                       const struct score *score)
{
    json_t *warnings = json_texts(program->notices);
    json_auto_t *own = json_texts(facts->warnings);
    json_array_extend(warnings, own);
    json_auto_t *summary = json_pack(
        "{s:i, s:s, s:I, s:i, s:I, s:I, s:I, s:f, s:I, s:I, s:o, s:o, s:o, s:o, s:o}", "format",
        PLCBENCH_FORMAT, "method", options->budget > 0 ? "budget" : METHOD_NAMES[options->method],
        "steps", (json_int_t)sequence->step_count, "segments", (int)sequence->segments->len,
        "couples", (json_int_t)facts->couples, "covered", (json_int_t)facts->covered, "lower_bound",
        (json_int_t)facts->lower_bound, "duration_s",
        (double)generation_duration(sequence, options) / SECOND, "parts", (json_int_t)facts->parts,
        "order_dependent_steps", (json_int_t)facts->order_dependent_steps, "tested_timers",
        json_texts(facts->tested_timers), "untested", json_texts(facts->untested), "warnings",
        warnings, "header", json_texts(sequence->comments), "score", score_json(score));
    json_object_set_new(summary, "proved_shortest", json_boolean(facts->is_shortest));
    json_put(summary, "faults",
             options->budget > 0 ? describe_faults(options, &facts->faults) : json_null());
    json_print(summary);
}

static void print_summary(const struct generation_facts *facts, const struct sequence *sequence,
                          FILE *stream)
{
    for (size_t i = 0; i < facts->warnings->len; i++)
        say_warning("%s", (const char *)g_ptr_array_index(facts->warnings, i));
    for (size_t i = 0; i < sequence->comments->len; i++) {
        const char *line = g_ptr_array_index(sequence->comments, i);
        if (!g_str_has_prefix(line, GENERATOR_WARNING))
            say_styled(stream, STYLE_PLAIN, "%s", line);
    }
}

/* The exact methods enumerate the states, for which whole numbers are taken bit by bit. */
static struct sequence *make_sequence(const struct arguments *arguments,
                                      const struct source *source, const struct program *program,
                                      struct generation_options *options,
                                      struct generation_facts *facts, struct error *error)
{
    bool needs_bits = options->budget == 0 && program_has_numbers(program);
    g_autoptr(Program) in_bits = needs_bits ? program_as_booleans(program, error) : NULL;
    struct signals signals = {0};
    struct sequence *sequence = NULL;
    const char *plant_path = arguments->request.plant;
    g_autoptr(Source) plant = plant_path ? plant_open(plant_path, NULL, error) : NULL;
    if ((in_bits || !needs_bits) && (plant || !plant_path) &&
        take_bench(arguments, in_bits ? in_bits : program, options, &signals, error))
        sequence =
            generation_carry_out(in_bits ? in_bits : program, source, plant, options, facts, error);
    options->signals = NULL;
    signals_clear(&signals);
    return sequence;
}

static bool generate_and_report(const struct arguments *arguments, const struct source *source,
                                const struct program *program, struct generation_options *options,
                                struct generation_facts *facts, struct error *error)
{
    g_autoptr(Sequence) sequence = make_sequence(arguments, source, program, options, facts, error);
    if (!sequence || !sequence_save_csv(sequence, arguments->output, error))
        return false;
    /* These stay out of the header, since a run works them out for itself. */
    expectations_warn(sequence, sequence->signals.outputs, facts->warnings);

    FILE *stream = command_wants_json || !arguments->output || g_str_equal(arguments->output, "-")
                       ? stderr
                       : stdout;
    print_summary(facts, sequence, stream);
    g_autoptr(Score) score =
        arguments->score ? score_sequence(program, sequence, &options->timing, error) : NULL;
    if (arguments->score && !score)
        return false;
    if (score)
        score_print(score, stream);
    if (command_wants_json)
        print_json(program, options, facts, sequence, score);
    return true;
}

static bool carry_out(const struct arguments *arguments, const char *path, struct error *error)
{
    struct generation_options options = generation_defaults();
    if (!take_options(arguments, &options, error) ||
        !file_check_distinct(arguments->output, path, error) ||
        !file_check_distinct(arguments->output, arguments->request.plant, error) ||
        !file_check_distinct(arguments->output, arguments->request.bench, error))
        return false;
    g_autoptr(Source) source = spec_open(path, NULL, error);
    g_autoptr(Program) program =
        source ? spec_read(source, &arguments->request.simulation.choice, error) : NULL;
    if (!program)
        return false;
    say_warnings(program->notices);
    struct generation_facts facts = generation_facts_new();
    bool done = generate_and_report(arguments, source, program, &options, &facts, error);
    generation_facts_clear(&facts);
    return done;
}

static int gen_main(const struct command *command, int argc, char **argv)
{
    struct arguments arguments = {.max_segment = MAX_STEPS, .shards = 1};
    const GOptionEntry options[] = {
        OPTION_TEXT("method", 0, &arguments.method, "METHOD",
                    "sic (one input at a time; the default), tour or full"),
        OPTIONS_TEST(&arguments.test),
        OPTIONS_PLANT(&arguments.request.plant, &arguments.test),
        OPTION_OUTPUT(&arguments.output, "SEQUENCE"),
        OPTION_FLAG("from-rest", &arguments.from_rest,
                    "Start every segment with the inputs at 0, or at the bench's safe values"),
        OPTION_NUMBER("max-segment", &arguments.max_segment,
                      "Cut it into segments of at most N steps"),
        OPTION_NUMBER("shards", &arguments.shards,
                      "Cut the budget into segments that N racks can share evenly"),
        OPTION_FLAG("split", &arguments.split,
                    "Test independent parts one by one, even without need"),
        OPTION_FLAG("thorough", &arguments.thorough,
                    "Add steps for each single fault that the shortest sequence would miss"),
        OPTION_FLAG("score", &arguments.score,
                    "Play it on every single fault of the specification"),
        OPTION_BENCH(&arguments.request.bench),
        OPTION_TIMING(&arguments.request.timing),
        OPTION_TEXT("scan", 0, &arguments.request.simulation.scan, "TIME",
                    "The PLC's longest scan, for planning timers (5ms)"),
        OPTION_JSON,
        OPTIONS_CHOICE(&arguments.request.simulation.choice),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    bool done = command_parse(command, options, 1, argc, argv, &error) &&
                carry_out(&arguments, argv[1], &error);
    run_request_clear(&arguments.request);
    test_arguments_clear(&arguments.test);
    g_free(arguments.method);
    g_free(arguments.output);
    return done ? 0 : command_fail(&error);
}

const struct command GEN_COMMAND = {
    .name = "gen",
    .operands = "SPEC [--budget TIME | --method sic|tour|full] [--plant PLANT] [-o SEQUENCE]",
    .summary = "Generate a test sequence from a specification.",
    .main = gen_main,
};
