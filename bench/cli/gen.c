/* plcbench gen */
#include "base/files.h"
#include "base/terminal.h"
#include "base/version.h"
#include "cli/command.h"
#include "diagnose/dry_run.h"
#include "diagnose/score.h"
#include "plan/generate/generate.h"
#include "run/config/bench_file.h"
#include "run/execute/setup.h"
#include "sequence/csv_write.h"
#include "sequence/expectations.h"
#include "spec/simulator.h"

/* Beyond these, a rehearsal would take several times as long as the planning. */
#define LONGEST_REHEARSED (30 * MINUTE)
enum {
    MOST_STEPS_REHEARSED = 10000
};

/* `request` only lends its fields for the bench file, --timing and the specification. */
struct arguments {
    struct run_request request;
    char *method;
    char *output;
    gboolean from_rest;
    gboolean split;
    gboolean thorough;
    gboolean score;
    int max_segment;
};

static bool take_bench(const struct arguments *arguments, const struct program *program,
                       struct generation_options *options, struct error *error)
{
    const char *path = arguments->request.bench;
    g_autoptr(Bench) bench = path ? setup_load_bench(path, error) : bench_new("", ".");
    if (!bench || !bench_adjust_timing(bench, arguments->request.timing, error))
        return false;
    options->timing = bench->timing;
    if (path)
        generation_fit_reset(options, &bench->reset);
    for (size_t i = 0; path && i < program_input_count(program); i++) {
        const char *name = names_at(program->signals.inputs, i);
        int input = names_find(bench->signals.inputs, name);
        if (input < 0)
            return error_at(error, (struct place){.file = path},
                            "there is no input '%s', which %s has; add it", name, program->path);
        bits_set(&options->rest, i, bits_get(bench_safe_inputs(bench), (size_t)input));
    }
    return true;
}

static bool take_options(const struct arguments *arguments, struct generation_options *options,
                         struct error *error)
{
    int method = METHOD_SIC;
    unsigned max_segment = 0;
    if ((arguments->method &&
         !command_choose(arguments->method, "--method", METHOD_NAMES, &method, error)) ||
        (arguments->max_segment != MAX_STEPS &&
         !command_count(arguments->max_segment, "--max-segment", 1, MAX_STEPS, &max_segment,
                        error)) ||
        !duration_parse_option("--scan", arguments->request.simulation.scan, MICROSECOND,
                               &options->scan, error) ||
        (command_wants_json &&
         !command_require(g_strcmp0(arguments->output, "-") ? arguments->output : NULL,
                          "with --json, -o FILE", error)))
        return false;
    options->method = (enum method)method;
    options->max_segment = max_segment;
    options->from_rest = arguments->from_rest;
    options->split = arguments->split;
    options->thorough = arguments->thorough;
    return true;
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
        PLCBENCH_FORMAT, "method", METHOD_NAMES[options->method], "steps",
        (json_int_t)sequence->step_count, "segments", (int)sequence->segments->len, "couples",
        (json_int_t)facts->couples, "covered", (json_int_t)facts->covered, "lower_bound",
        (json_int_t)facts->lower_bound, "duration_s",
        (double)generation_duration(sequence, options) / SECOND, "parts", (json_int_t)facts->parts,
        "order_dependent_steps", (json_int_t)facts->order_dependent_steps, "tested_timers",
        json_texts(facts->tested_timers), "untested", json_texts(facts->untested), "warnings",
        warnings, "header", json_texts(sequence->comments), "score", score_json(score));
    json_object_set_new(summary, "proved_shortest", json_boolean(facts->is_shortest));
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

/* Timers are planned by reasoning about intervals. The step loop itself gives a second opinion. */
static bool rehearse(const struct program *program, const struct sequence *sequence,
                     const struct generation_options *options, struct error *error)
{
    /* A plan for a faster PLC than the simulated one need not pass on it. */
    if (program->timers->len == 0 || options->scan < DEFAULT_SCAN_TIME ||
        sequence->step_count > MOST_STEPS_REHEARSED ||
        generation_duration(sequence, options) > LONGEST_REHEARSED)
        return true;
    struct dry_run dry_run = {sequence, options->timing, .fail_fast = true};
    g_autoptr(Ledger) ledger = dry_run_play(&dry_run, program, error);
    if (!ledger || ledger->findings->len == 0)
        return ledger != NULL;
    return error_at(error, (struct place){.file = program->path},
                    "step %u of its sequence would not pass on the specification itself, so none "
                    "is written; allow more time with --timing settle=TIME",
                    ledger_finding(ledger, 0)->step + 1);
}

static bool generate_and_report(const struct arguments *arguments, const struct program *program,
                                const struct digest *digest,
                                const struct generation_options *options,
                                struct generation_facts *facts, struct error *error)
{
    g_autoptr(Sequence) sequence = generate(program, options, facts, error);
    if (!sequence)
        return false;
    g_autofree char *file = g_path_get_basename(program->path);
    g_autofree char *name = terminal_escape(file);
    g_ptr_array_add(sequence->comments,
                    g_strdup_printf("source: %s (SHA-256 %s)", name, digest->text));
    g_ptr_array_extend_and_steal(sequence->comments,
                                 generate_describe(program, options, facts, sequence));
    if (!rehearse(program, sequence, options, error) ||
        !sequence_save_csv(sequence, arguments->output, error))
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
    struct digest digest;
    if (!take_options(arguments, &options, error) ||
        !file_check_distinct(arguments->output, path, error) ||
        !file_check_distinct(arguments->output, arguments->request.bench, error))
        return false;
    g_autoptr(Program) program =
        command_load_spec(path, &arguments->request.simulation.choice, &digest, error);
    if (!program || !take_bench(arguments, program, &options, error))
        return false;
    struct generation_facts facts = generation_facts_new();
    bool done = generate_and_report(arguments, program, &digest, &options, &facts, error);
    generation_facts_clear(&facts);
    return done;
}

static int gen_main(const struct command *command, int argc, char **argv)
{
    struct arguments arguments = {.max_segment = MAX_STEPS};
    const GOptionEntry options[] = {
        OPTION_TEXT("method", 0, &arguments.method, "METHOD",
                    "sic (one input at a time; the default), tour or full"),
        OPTION_OUTPUT(&arguments.output, "SEQUENCE"),
        OPTION_FLAG("from-rest", &arguments.from_rest,
                    "Start every segment with the inputs at 0, or at the bench's safe values"),
        OPTION_NUMBER("max-segment", &arguments.max_segment,
                      "Cut it into segments of at most N steps"),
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
    g_free(arguments.method);
    g_free(arguments.output);
    return done ? 0 : command_fail(&error);
}

const struct command GEN_COMMAND = {
    .name = "gen",
    .operands = "SPEC [--method sic|tour|full] [-o SEQUENCE]",
    .summary = "Generate a test sequence from a specification.",
    .main = gen_main,
};
