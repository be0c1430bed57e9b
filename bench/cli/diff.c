/* plcbench diff */
#include "diagnose/diff.h"
#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"
#include "cli/jobs.h"

static const struct {
    const char *key;
    const char *title;
    enum style style;
} LISTS[CHANGE_KINDS] = {
    [CHANGE_VERDICT] = {"verdicts", "verdicts", STYLE_PLAIN},
    [CHANGE_NEW_FAILURE] = {"new", "new failures", STYLE_BAD},
    [CHANGE_SLOWER] = {"slower", "slower responses", STYLE_BAD},
    [CHANGE_FIXED] = {"fixed", "fixed", STYLE_GOOD},
    [CHANGE_SAME_FAILURE] = {"unchanged", "unchanged failures", STYLE_WARNING},
    [CHANGE_NOT_RETESTED] = {"not_retested", "failures that were not tested again", STYLE_WARNING},
    [CHANGE_OTHER] = {"differences", "what else differed", STYLE_PLAIN},
};

static void print_text(const struct diff *diff)
{
    for (size_t i = 0; i < CHANGE_KINDS; i++) {
        if (diff->changes[i]->len > 0)
            say_styled(stdout, LISTS[i].style, "%s:", LISTS[i].title);
        for (size_t j = 0; j < diff->changes[i]->len; j++)
            say("  %s", texts_at(diff->changes[i], j));
    }
    say_styled(stdout, diff->is_regression ? STYLE_BAD : STYLE_GOOD, "%s",
               diff->is_regression ? "REGRESSION" : "no regression");
}

static void print_json(const struct diff *diff)
{
    json_auto_t *object = json_object();
    json_put_count(object, "format", PLCBENCH_FORMAT);
    json_put_boolean(object, "regression", diff->is_regression);
    for (size_t i = 0; i < CHANGE_KINDS; i++)
        json_put(object, LISTS[i].key, json_texts(diff->changes[i]));
    json_print(object);
}

static int diff_main(const struct command *command, int argc, char **argv)
{
    g_autofree char *socket = NULL;
    struct error error;
    if (!command_parse_for_daemon(command, NULL, 2, argc, argv, &socket, &error))
        return command_fail(&error);
    g_autofree char *earlier = command_find_folder(argv[1], socket, &error);
    g_autofree char *later = earlier ? command_find_folder(argv[2], socket, &error) : NULL;
    g_autoptr(Diff) diff = later ? diff_folders(earlier, later, &error) : NULL;
    if (!diff)
        return command_fail(&error);
    (command_wants_json ? print_json : print_text)(diff);
    return diff->is_regression ? VERDICT_FAIL : 0;
}

const struct command DIFF_COMMAND = {
    .name = "diff",
    .operands = "EARLIER LATER",
    .summary = "Compare two runs, campaigns or jobs, and exit with 1 on a regression.",
    .main = diff_main,
};
