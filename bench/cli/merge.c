/* plcbench merge */
#include "run/merge/merge.h"
#include "cli/command.h"
#include "run/record/result.h"

static int merge_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *folder = NULL;
    g_auto(GStrv) notes = NULL;
    g_auto(GStrv) lost = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("output", 'o', &folder, "DIR", "The merged folder (a new one under results/)"),
        OPTION_TEXTS("note", &notes, "TEXT", "Put a warning in the record; repeatable"),
        OPTION_TEXTS(
            "lost", &lost, "TEXT",
            "A shard was also played whose folder is lost, so this cannot pass; repeatable"),
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, ANY_NUMBER, argc, argv, &error) ||
        !command_count_operands(command, argv, 1, INT_MAX, &error))
        return command_fail(&error);
    json_auto_t *result =
        merge_make(&(struct merge_request){argv + 1, notes, lost}, folder, &error);
    if (!result)
        return command_fail(&error);
    merge_print(result, command_wants_json ? stderr : stdout);
    if (command_wants_json)
        json_print(result);
    return (int)result_verdict(result);
}

const struct command MERGE_COMMAND = {
    .name = "merge",
    .operands = "RUN... [-o DIR]",
    .summary = "Join the shards that several racks played into one verdict and one report.",
    .main = merge_main,
};
