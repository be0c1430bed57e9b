#include "cli/command.h"

#include "base/stop.h"
#include "base/terminal.h"
#include "base/version.h"
#include "base/words.h"
#include "plan/generate/options.h"
#include "run/campaign/work.h"
#include "run/execute/presses.h"
#include "run/record/result.h"
#include "spec/booleans.h"

#include <string.h>

gboolean command_wants_json;
gboolean command_wants_steps;

static bool refuse_usage(const struct command *command, const char *problem, struct error *error)
{
    return error_set(error, ERROR_INPUT, "%s; usage: plcbench %s %s (--help says more)", problem,
                     command->name, command->operands);
}

bool command_count_operands(const struct command *command, char **argv, int least, int most,
                            struct error *error)
{
    int count = (int)g_strv_length(argv) - 1;
    return (count >= least && count <= most) ||
           refuse_usage(command, count < least ? "an argument is missing" : "too many arguments",
                        error);
}

bool command_parse(const struct command *command, const GOptionEntry *options, int operand_count,
                   int argc, char **argv, struct error *error)
{
    g_autofree char *program = g_strconcat("plcbench ", command->name, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(command->operands);
    g_autoptr(GError) problem = NULL;
    g_set_prgname(program);
    g_option_context_set_summary(context, command->summary);
    g_option_context_add_main_entries(context, options, NULL);

    /* A script that asked for JSON gets it even when another of its options is wrong. */
    bool mentions_json = g_strv_contains((const char *const *)argv, "--json");
    if (!g_option_context_parse(context, &argc, &argv, &problem)) {
        command_wants_json = mentions_json;
        return refuse_usage(command, problem->message, error);
    }
    argv[argc] = NULL;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--") == 0) {
            memmove(&argv[i], &argv[i + 1], (size_t)(argc-- - i) * sizeof *argv);
            break;
        }
    }
    return operand_count == ANY_NUMBER ||
           command_count_operands(command, argv, operand_count, operand_count, error);
}

bool command_require(const void *value, const char *option, struct error *error)
{
    return value || error_set(error, ERROR_INPUT, "%s is missing; add it", option);
}

bool command_count(int given, const char *option, int least, int most, unsigned *value,
                   struct error *error)
{
    if (given < least || given > most)
        return error_set(error, ERROR_INPUT, "%s %d: give a number from %d to %d", option, given,
                         least, most);
    *value = (unsigned)given;
    return true;
}

void command_table_options(const struct table_flags *flags, struct run_request *request)
{
    request->table.takes_all_sheets = flags->all_sheets;
    request->table.blank_is_unchanged = flags->blank_unchanged;
    request->table.resets_each_case = flags->reset_each_case;
}

void play_arguments_clear(struct play_arguments *arguments)
{
    g_free(arguments->shard);
}

bool command_play_options(const struct play_arguments *arguments, struct run_request *request,
                          struct error *error)
{
    struct play_options *options = &request->play;
    options->fail_fast = arguments->fail_fast;
    command_table_options(&arguments->table, request);
    return shard_parse(arguments->shard, &request->selection.shard, error) &&
           command_count(arguments->retries, "--retries", 0, MAX_RETRIES, &options->retries,
                         error) &&
           command_count(arguments->max_findings, "--max-findings", 1, MAX_FINDINGS,
                         &options->max_findings, error);
}

void test_arguments_clear(struct test_arguments *arguments)
{
    g_free(arguments->budget);
    g_free(arguments->seed);
}

static bool take_seed(const char *text, uint32_t *seed, struct error *error)
{
    guint64 number = DEFAULT_SEED;
    if (text && !g_ascii_string_to_unsigned(text, 10, 0, UINT32_MAX, &number, NULL))
        return error_set(error, ERROR_INPUT, "--seed %s: give a whole number from 0 to %u", text,
                         UINT32_MAX);
    *seed = (uint32_t)number;
    return true;
}

bool command_live_options(const char *duration, const char *seed, bool has_presses,
                          struct live_request *live, struct error *error)
{
    *live = (struct live_request){
        .is_asked = true, .is_seeded = has_presses, .has_presses = has_presses};
    if (seed && !has_presses)
        return error_set(
            error, ERROR_INPUT,
            "--seed decides the operator's presses, and so does the sequence; drop one");
    if (duration &&
        !duration_parse_option("--for", duration, SHORTEST_LOOP_DURATION, &live->duration, error))
        return false;
    return live->duration <= LONGEST_LOOP_DURATION
               ? take_seed(seed, &live->seed, error)
               : error_set(error, ERROR_INPUT, "--for %s: make it at most a week", duration);
}

bool command_test_options(const struct test_arguments *arguments, const char *plant,
                          struct test_request *test, struct error *error)
{
    if (!take_seed(arguments->seed, &test->seed, error) ||
        (arguments->fails_sensors &&
         !command_require(plant, "with --failed-sensors, --plant PLANT", error)))
        return false;
    test->fails_sensors = arguments->fails_sensors;
    test->budget = BUDGET_AS_NEEDED;
    return duration_parse_option("--budget", arguments->budget, SHORTEST_BUDGET, &test->budget,
                                 error);
}

struct program *command_load_spec(const char *path, const struct spec_choice *choice,
                                  struct error *error)
{
    g_autoptr(Source) source = spec_open(path, NULL, error);
    if (!source)
        return NULL;
    g_autoptr(Program) program = spec_read(source, choice, error);
    if (!program)
        return NULL;
    say_warnings(program->notices);
    if (!program_has_numbers(program))
        return g_steal_pointer(&program);
    struct program *in_bits = program_as_booleans(program, error);
    if (in_bits)
        in_bits->original = g_steal_pointer(&program);
    return in_bits;
}

static void print_names(const char *title, const struct names *names)
{
    g_autofree char *list = g_strjoinv(", ", (char **)names_list(names));
    say("%s (%zu): %s", title, names_count(names), list);
}

void command_print_signals(const struct signals *signals)
{
    print_names("inputs", signals->inputs);
    print_names("outputs", signals->outputs);
}

bool command_choose(const char *given, const char *option, const char *const *choices, int *index,
                    struct error *error)
{
    g_autofree char *valid = g_strjoinv(", ", (char **)choices);
    *index = given ? words_find(choices, given) : -1;
    return *index >= 0 || error_set(error, ERROR_INPUT, "give %s one of: %s", option, valid);
}

int command_play(const struct run_request *request, const char *folder)
{
    struct operator_desk desk = {.controls.is_stepping = command_wants_steps};
    struct work_order order = {.request = request,
                               .folder = folder,
                               .supervision.desk = &desk,
                               .summary = command_wants_json ? stderr : stdout};
    struct error error;
    json_auto_t *result = stop_catch_signals(&error) ? work_play(&order, &error) : NULL;
    if (!result)
        return command_fail(&error);
    if (command_wants_json)
        json_print(result);
    return (int)result_verdict(result);
}

int command_fail(const struct error *error)
{
    enum verdict verdict = error->kind == ERROR_STOPPED ? VERDICT_ABORTED : VERDICT_ERROR;
    bool is_usage = error->kind == ERROR_INPUT;
    g_auto(GStrv) problems = g_strsplit(error->message, "\n", error->is_list ? -1 : 1);
    for (char **problem = problems; *problem; problem++)
        say_error("%s", *problem);
    if (command_wants_json) {
        json_auto_t *object = json_pack("{s:i, s:s?, s:b, s:o}", "format", PLCBENCH_FORMAT,
                                        "verdict", is_usage ? NULL : verdict_name(verdict),
                                        "complete", false, "error", json_text(error->message));
        json_print(object);
    }
    return is_usage ? EXIT_USAGE : (int)verdict;
}

int command_end_safely(struct rig *rig, const struct error *failure)
{
    struct error problem;
    bool is_safe = rig_make_safe(rig, &problem);
    int status = failure ? command_fail(failure) : 0;
    if (is_safe)
        return status;
    say_error(UNSAFE_WARNING "%s", problem.message);
    return VERDICT_ERROR;
}
