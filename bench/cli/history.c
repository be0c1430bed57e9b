/* plcbench history */
#include "base/calendar.h"
#include "cli/jobs.h"
#include "run/daemon/job_text.h"
#include "run/record/result.h"
#include "run/record/summary.h"

enum {
    DEFAULT_LIMIT = 100
};

struct filter {
    char *verdict;
    char *sequence;
    char *since;
    char *until;
    char **tags;
    int limit;
};

static void print_runs(const json_t *reply)
{
    const json_t *runs = json_object_get(reply, "runs");
    if (json_array_size(runs) == 0)
        say_note("no runs match");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        g_auto(GStrv) words = tags_format(json_object_get(run, "tags"));
        g_autofree char *tags = g_strjoinv(" ", words);
        g_autoptr(GString) verdict = g_string_new(json_get_text(run, "verdict"));
        job_text_append_interruptions(verdict, run);
        say_styled(stdout, summary_style(result_verdict(run)), "%s  %-12s  %s  %s%s%s",
                   calendar_format(json_get_integer(run, "started")).text, verdict->str,
                   json_get_text(run, "sequence"), json_get_text(run, "folder"),
                   tags[0] ? "  " : "", tags);
    }
}

static json_t *make_request(const struct filter *filter, struct error *error)
{
    enum verdict verdict;
    time_t since = 0;
    time_t before = 0;
    unsigned limit = 0;
    if (filter->verdict && !verdict_parse(filter->verdict, &verdict)) {
        error_set(error, ERROR_INPUT,
                  "--verdict %s: write pass, fail, inconclusive, error or aborted",
                  filter->verdict);
        return NULL;
    }
    if ((filter->since && !calendar_parse_date("--since", filter->since, 0, &since, error)) ||
        (filter->until && !calendar_parse_date("--until", filter->until, 1, &before, error)) ||
        !command_count(filter->limit, "--limit", 1, INT32_MAX, &limit, error))
        return NULL;
    json_t *tags = tags_parse(filter->tags, error);
    if (!tags)
        return NULL;
    return json_pack("{s:s, s:o, s:o, s:I, s:I, s:o, s:I}", "command", "history", "verdict",
                     json_text(filter->verdict), "sequence", json_text(filter->sequence), "since",
                     (json_int_t)since, "before", (json_int_t)before, "tags", tags, "limit",
                     (json_int_t)limit);
}

static int history_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    struct filter filter = {.limit = DEFAULT_LIMIT};
    const GOptionEntry options[] = {
        OPTION_TEXT("verdict", 0, &filter.verdict, "VERDICT", "Only runs with this verdict"),
        OPTION_TEXT("sequence", 0, &filter.sequence, "TEXT",
                    "Only sequences whose path holds this, or matches it as a pattern"),
        OPTION_TEXT("since", 0, &filter.since, "DATE", "Only from this day on, as in 2026-01-31"),
        OPTION_TEXT("until", 0, &filter.until, "DATE", "Only up to the end of this day"),
        OPTION_TEXTS("tag", &filter.tags, "KEY=VALUE", "Only runs with this tag; repeatable"),
        OPTION_NUMBER("limit", &filter.limit, "Only the newest N (100)"),
        OPTION_SOCKET(&socket),
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    json_t *request = command_parse(command, options, 0, argc, argv, &error)
                          ? make_request(&filter, &error)
                          : NULL;
    g_free(filter.verdict);
    g_free(filter.sequence);
    g_free(filter.since);
    g_free(filter.until);
    g_strfreev(filter.tags);
    return request ? command_ask(socket, request, print_runs) : command_fail(&error);
}

const struct command HISTORY_COMMAND = {
    .name = "history",
    .operands = "[--verdict VERDICT] [--since DATE] [--sequence TEXT] [--tag KEY=VALUE]",
    .summary = "List the daemon's past runs, newest first.",
    .main = history_main,
};
