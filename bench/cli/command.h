/* The commands, and what they share. */
#ifndef PLCBENCH_CLI_COMMAND_H
#define PLCBENCH_CLI_COMMAND_H

#include "base/json.h"
#include "run/execute/request.h"

enum {
    EXIT_USAGE = 2
};

struct command {
    const char *name;
    const char *operands; /* as the usage line shows them */
    const char *summary;
    bool is_internal; /* left out of the list of commands */
    /* argv[0] is the command's name. Returns the exit status. */
    int (*main)(const struct command *command, int argc, char **argv);
};

extern const struct command ANALYZE_COMMAND, DIFF_COMMAND, REPORT_COMMAND, SHRINK_COMMAND,
    CONTINUE_COMMAND, INIT_COMMAND, PAUSE_COMMAND, EXPORT_COMMAND, FOLLOW_COMMAND, GEN_COMMAND,
    CALIBRATE_COMMAND, CANCEL_COMMAND, CERTIFICATE_COMMAND, CHECK_COMMAND, CONVERT_COMMAND,
    DAEMON_COMMAND, HISTORY_COMMAND, IO_COMMAND, JOB_COMMAND, MERGE_COMMAND, PLANT_COMMAND,
    PRUNE_COMMAND, RESUME_COMMAND, RUN_COMMAND, SAFE_COMMAND, SIM_COMMAND, STATUS_COMMAND,
    SUBMIT_COMMAND, TEST_COMMAND;

/* Text is taken as a file name, which GLib passes through whatever the locale. */
#define OPTION_TEXT(name, letter, target, placeholder, help)                                       \
    {                                                                                              \
        name, letter, 0, G_OPTION_ARG_FILENAME, target, help, placeholder                          \
    }
#define OPTION_TEXTS(name, target, placeholder, help)                                              \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, target, help, placeholder                         \
    }
#define OPTION_FLAG(name, target, help)                                                            \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_NONE, target, help, NULL                                          \
    }
#define OPTION_NUMBER(name, target, help)                                                          \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_INT, target, help, "N"                                            \
    }

#define OPTION_BENCH(target) OPTION_TEXT("config", 'c', target, "BENCH", "The bench file")
#define OPTION_SIM(target)                                                                         \
    OPTION_TEXT("sim", 0, target, "SPEC", "Use a simulated PLC, in virtual time")
#define OPTION_JSON OPTION_FLAG("json", &command_wants_json, "Print the result as one JSON object")
#define OPTION_STEP OPTION_FLAG("step", &command_wants_steps, "Play one step for each key press")
#define OPTION_OUTPUT(target, placeholder)                                                         \
    OPTION_TEXT("output", 'o', target, placeholder, "Write it there, not to standard output")
#define OPTIONS_CHOICE(choice)                                                                     \
    OPTION_TEXT("pou", 0, &(choice)->pou, "NAME", "In a PLC project: the program to take"),        \
        OPTION_TEXT("dialect", 0, &(choice)->dialect, "NAME",                                      \
                    "The tool that runs it: standard, codesys or openplc"),                        \
        OPTION_TEXT("inputs", 0, &(choice)->inputs, "A,B",                                         \
                    "Its inputs, if they are not to be worked out"),                               \
        OPTION_TEXT("outputs", 0, &(choice)->outputs, "X,Y", "Its outputs, likewise")
#define OPTIONS_SIMULATION(options)                                                                \
    OPTIONS_CHOICE(&(options)->choice),                                                            \
        OPTION_TEXT("scan", 0, &(options)->scan, "TIME", "Scan time of the simulated PLC (1ms)"),  \
        OPTIONS_WIRING(options)
#define OPTIONS_WIRING(options)                                                                    \
    OPTION_TEXT("delay", 0, &(options)->delay, "TIME", "Delay of its outputs (0ms)"),              \
        OPTION_TEXT("skew", 0, &(options)->skew, "TIME",                                           \
                    "How much later it sees its last input than its first (0ms)"),                 \
        OPTION_TEXTS(                                                                              \
            "fault", &(options)->faults, "NAME=KIND",                                              \
            "Break a signal: stuck-0, stuck-1, inverted, slow:TIME or gain:1.01; repeatable")

#define OPTION_TIMING(target)                                                                      \
    OPTION_TEXTS("timing", target, "KEY=VALUE",                                                    \
                 "Without a bench file: a key of its timing block; repeatable")

/* GLib sets a flag as an int, so these go by way of command_table_options(). */
struct table_flags {
    gboolean all_sheets;
    gboolean blank_unchanged;
    gboolean reset_each_case;
};

#define OPTIONS_TABLE(flags, request)                                                              \
    OPTION_TEXTS("sheet", &(request)->table.sheets, "NAME",                                        \
                 "The sheet of a workbook; several become segments"),                              \
        OPTION_FLAG("all-sheets", &(flags)->all_sheets, "Take each sheet as a segment"),           \
        OPTION_FLAG("blank-unchanged", &(flags)->blank_unchanged,                                  \
                    "A blank cell is the same as in the step before"),                             \
        OPTION_FLAG("reset-each-case", &(flags)->reset_each_case,                                  \
                    "Take each test case or section as a segment")

void command_table_options(const struct table_flags *flags, struct run_request *request);

/* The options that `run` and `submit` share, as GLib parses them. */
typedef struct play_arguments {
    int retries;
    gboolean fail_fast;
    int max_findings;
    char *shard;
    struct table_flags table;
} PlayArguments;

void play_arguments_clear(struct play_arguments *arguments);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlayArguments, play_arguments_clear)

#define PLAY_ARGUMENTS_DEFAULT ((struct play_arguments){.max_findings = DEFAULT_MAX_FINDINGS})
#define OPTIONS_PLAY(play, request)                                                                \
    OPTION_NUMBER("retries", &(play)->retries, "Play a failed segment up to N more times"),        \
        OPTION_FLAG("fail-fast", &(play)->fail_fast, "Stop at the first failure"),                 \
        OPTION_NUMBER("max-findings", &(play)->max_findings,                                       \
                      "Stop after N different failures (50)"),                                     \
        OPTION_TEXTS("segment", &(request)->selection.patterns, "PATTERN",                         \
                     "Play only the segments of this name, which may hold * and ?; repeatable"),   \
        OPTION_TEXT("shard", 0, &(play)->shard, "K/N",                                             \
                    "Play the Kth of N even shares; 'merge' joins them"),                          \
        OPTION_TEXTS("tag", &(request)->tags, "KEY=VALUE", "Label the run; repeatable")

bool command_play_options(const struct play_arguments *arguments, struct run_request *request,
                          struct error *error);

/* Those of a test that is generated for a budget. */
typedef struct test_arguments {
    char *budget;
    char *seed;
    gboolean fails_sensors;
} TestArguments;

void test_arguments_clear(struct test_arguments *arguments);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TestArguments, test_arguments_clear)

#define OPTIONS_TEST(arguments)                                                                    \
    OPTION_TEXT("budget", 0, &(arguments)->budget, "TIME",                                         \
                "The strongest test that fits so much rack time, as in 10min"),                    \
        OPTION_TEXT("seed", 0, &(arguments)->seed, "N", "Another number gives another test (1)")
#define OPTION_FAILED_SENSORS(arguments)                                                           \
    OPTION_FLAG("failed-sensors", &(arguments)->fails_sensors,                                     \
                "With --plant: also let one sensor at a time stick")
#define OPTIONS_PLANT(target, arguments)                                                           \
    OPTION_TEXT("plant", 0, target, "PLANT", "Apply only the inputs that this machine can give"),  \
        OPTION_FAILED_SENSORS(arguments)
#define OPTION_SPECIFICATION(target)                                                               \
    OPTION_TEXT("spec", 0, target, "SPEC",                                                         \
                "Explain each finding by this specification, and rank the suspects")

/* With no budget given, it is BUDGET_AS_NEEDED. */
bool command_test_options(const struct test_arguments *arguments, const char *plant,
                          struct test_request *test, struct error *error);

#define OPTION_FOR(target)                                                                         \
    OPTION_TEXT("for", 0, target, "TIME",                                                          \
                "How long the plant runs (1min, or as long as the sequence)")
/* Those of a run in closed loop. Either text may be NULL. */
bool command_live_options(const char *duration, const char *seed, bool has_presses,
                          struct live_request *live, struct error *error);

/* Set by OPTION_JSON, and by OPTION_STEP. */
extern gboolean command_wants_json;
extern gboolean command_wants_steps;

enum {
    ANY_NUMBER = -1
};

/*
 * Parses the options, and leaves the operands from argv[1] on, ended by NULL. There must be
 * exactly `operand_count` of them. --help prints and exits.
 */
bool command_parse(const struct command *command, const GOptionEntry *options, int operand_count,
                   int argc, char **argv, struct error *error);

/* After that, with ANY_NUMBER. */
bool command_count_operands(const struct command *command, char **argv, int least, int most,
                            struct error *error);

/* Refuses a missing option. */
bool command_require(const void *value, const char *option, struct error *error);
/* Takes a count that must lie between two limits. */
bool command_count(int given, const char *option, int least, int most, unsigned *value,
                   struct error *error);

/* Reads a specification whose states are to be enumerated, and prints its notices. */
struct program *command_load_spec(const char *path, const struct spec_choice *choice,
                                  struct error *error);
void command_print_signals(const struct signals *signals);
/* Gives the index of an option's value among `choices`. */
bool command_choose(const char *given, const char *option, const char *const *choices, int *index,
                    struct error *error);

/* Plays a request, or with none resumes the folder. Reports it, and returns the exit status. */
int command_play(const struct run_request *request, const char *folder);

/* Reports an error, as JSON too if that was asked for, and returns its exit status. */
int command_fail(const struct error *error);
/* Applies the safe state, then reports `failure` unless it is NULL. Returns the exit status. */
int command_end_safely(struct rig *rig, const struct error *failure);

#endif
