/* plcbench prune */
#include "base/terminal.h"
#include "cli/jobs.h"

enum {
    NOT_GIVEN = -1
};

static gboolean dry_run;

static void print_jobs(const json_t *reply)
{
    const json_t *jobs = json_object_get(reply, "jobs");
    if (json_array_size(jobs) == 0)
        say_note("nothing to remove");
    for (size_t i = 0; i < json_array_size(jobs); i++)
        say("%s job %lld (%s)", dry_run ? "would remove" : "removed",
            json_get_integer(json_array_get(jobs, i), "id"),
            json_get_text(json_array_get(jobs, i), "name"));
}

static int prune_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    g_autofree char *older_than = NULL;
    int keep = NOT_GIVEN;
    const GOptionEntry options[] = {
        OPTION_TEXT("older-than", 0, &older_than, "TIME",
                    "Only those that ended this long ago, as in 30d"),
        OPTION_NUMBER("keep", &keep, "Keep the newest N"),
        OPTION_FLAG("dry-run", &dry_run, "Only list them"),
        OPTION_SOCKET(&socket),
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    nanos age = 0;
    unsigned kept = 0;
    if (!command_parse(command, options, 0, argc, argv, &error) ||
        (keep == NOT_GIVEN ? !command_require(older_than, "--older-than or --keep", &error)
                           : !command_count(keep, "--keep", 0, INT32_MAX, &kept, &error)) ||
        !duration_parse_option("--older-than", older_than, 0, &age, &error))
        return command_fail(&error);
    return command_ask(socket,
                       json_pack("{s:s, s:I, s:I, s:b}", "command", "prune", "before",
                                 (json_int_t)(time(NULL) - age / SECOND), "keep", (json_int_t)kept,
                                 "dry_run", dry_run),
                       print_jobs);
}

const struct command PRUNE_COMMAND = {
    .name = "prune",
    .operands = "[--older-than TIME] [--keep N]",
    .summary = "Remove old jobs that passed, with their run folders.",
    .main = prune_main,
};
