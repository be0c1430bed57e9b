/* plcbench submit */
#include "base/calendar.h"
#include "base/terminal.h"
#include "cli/jobs.h"
#include "run/campaign/campaign_file.h"
#include "run/campaign/listing.h"
#include "run/campaign/work.h"
#include "run/daemon/client.h"
#include "run/daemon/job_text.h"
#include "spec/plant/library.h"

#include <string.h>

/* A timer that fires at 22:00:03 means tonight by "--at 22:00". */
enum {
    SECONDS_OF_SLACK = 60
};

static json_t *list_files(const struct run_request *request, struct error *error)
{
    const char *path = request->sequence;
    const char *companion = request->plant ? request->plant : request->specification;
    json_auto_t *files = json_pack("[o]", listing_item(path, false, request->live.has_presses));
    if (companion)
        json_array_append_new(files, listing_item(companion, true, request->plant != NULL));
    if (!listing_check_name(path, error) || (companion && !listing_check_name(companion, error)))
        return NULL;
    if (!work_asks_for_campaign(request))
        return json_incref(files);
    g_autoptr(Source) source = source_open(path, error);
    g_autoptr(CampaignFile) campaign = source ? campaign_file_read(source, error) : NULL;
    json_auto_t *listing = campaign ? campaign_file_expand(campaign, error) : NULL;
    return listing && json_array_extend(files, listing) == 0 ? json_incref(files) : NULL;
}

struct times {
    char *at;
    char *until;
    char *only_after;
};

/* We are within the hours from `--only-after` to `end` if they end before they next begin. */
static bool check_hours(const struct times *times, time_t now, time_t end, struct error *error)
{
    time_t next_beginning = 0;
    if (!times->only_after)
        return true;
    if (!times->until || times->at || strchr(times->only_after, '-') || strchr(times->until, '-'))
        return error_set(
            error, ERROR_INPUT,
            "--only-after goes with --until but not --at, and both take a time of day");
    if (!calendar_parse_time("--only-after", times->only_after, now, &next_beginning, error))
        return false;
    return end <= next_beginning ||
           error_set(error, ERROR_BENCH,
                     "nothing was submitted: it is %s, which is not between %s and %s; to run it "
                     "now, submit it without --only-after",
                     calendar_format(now).text, times->only_after, times->until);
}

static json_t *make_request(const struct run_request *request, const struct times *times,
                            struct error *error)
{
    time_t now = time(NULL);
    time_t start = 0;
    time_t end = 0;
    if ((times->at &&
         !calendar_parse_time("--at", times->at, now - SECONDS_OF_SLACK, &start, error)) ||
        (times->until &&
         !calendar_parse_time("--until", times->until, MAX(start, now), &end, error)) ||
        !check_hours(times, now, end, error))
        return NULL;
    json_t *files = list_files(request, error);
    if (!files)
        return NULL;
    json_t *options = run_request_describe_play_options(&request->play);
    run_request_put_test(options, request);
    run_request_put_table(options, request);
    return json_pack("{s:s, s:I, s:I, s:o, s:o, s:o}", "command", "submit", "at", (json_int_t)start,
                     "until", (json_int_t)end, "tags",
                     json_words((const char *const *)request->tags), "options", options, "files",
                     files);
}

static void announce(const json_t *job, FILE *stream)
{
    const json_t *warnings = json_object_get(job, "warnings");
    json_int_t until = json_get_integer(job, "until");
    g_autofree char *text = job_text(job);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        say_warning("%s", json_string_value(json_array_get(warnings, i)));
    say_styled(stream, STYLE_PLAIN, "%s", text);
    (void)fflush(stream); /* a script may need the number long before the end; main() checks */
    if (until != 0 && json_get_integer(job, "expected_start") >= until)
        say_warning("it will not start, since the bench is taken until after %s; submit it again "
                    "with a later --until",
                    calendar_format(until).text);
    else if (until != 0 && json_get_integer(job, "expected_end") > until)
        say_warning(
            "it will not fit: it will be stopped at %s, about %s short, and can then be resumed",
            calendar_format(until).text,
            duration_rounded((json_get_integer(job, "expected_end") - until) * SECOND).text);
}

/* What says which kind of job it is. */
struct kind_arguments {
    gboolean is_test;
    struct test_arguments test;
    char *scan;
    char *duration;
};

static bool take_live(struct run_request *request, const struct kind_arguments *kind,
                      bool has_presses, struct error *error)
{
    if (kind->scan || kind->test.fails_sensors || request->specification ||
        (has_presses && request->plant) || spec_choice_is_made(&request->simulation.choice))
        return error_set(
            error, ERROR_INPUT,
            "a run in closed loop takes only --for and --seed; for a test with a plant, "
            "submit SPEC --test --plant PLANT");
    return command_live_options(kind->duration, kind->test.seed, has_presses, &request->live,
                                error);
}

/* The file is a specification to test if --test or --budget says so, or --seed with no plant. */
static bool take_kind(struct run_request *request, const struct kind_arguments *kind,
                      struct error *error)
{
    bool is_plant = plant_file_is_one(request->sequence);
    bool is_test = kind->is_test || kind->test.budget;
    if (is_plant || (request->plant && !is_test))
        return take_live(request, kind, is_plant, error);
    if (kind->duration)
        return error_set(error, ERROR_INPUT,
                         "--for goes with a plant file, or with SEQUENCE --plant PLANT");
    if (!is_test && !kind->test.seed && !kind->test.fails_sensors)
        return request->specification ||
               !(kind->scan || spec_choice_is_made(&request->simulation.choice)) ||
               error_set(
                   error, ERROR_INPUT,
                   "--scan, --pou, --dialect, --inputs and --outputs go with --test or --spec");
    if (request->specification)
        return error_set(error, ERROR_INPUT,
                         "a test has its specification already; leave out --spec");
    return command_test_options(&kind->test, request->plant, &request->test, error) &&
           (!kind->scan ||
            duration_parse_option("--scan", kind->scan, MICROSECOND, &request->test.scan, error));
}

static int submit(struct run_request *request, const struct times *times, const char *socket,
                  bool waits)
{
    struct error error;
    json_t *order = make_request(request, times, &error);
    json_auto_t *job = order ? client_ask(socket, order, &error) : NULL;
    if (!job)
        return command_fail(&error);
    announce(job, command_wants_json ? stderr : stdout);
    if (waits)
        return command_follow(socket, json_get_integer(job, "id"));
    if (command_wants_json)
        json_print(job);
    return 0;
}

static int submit_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_autofree char *socket = NULL;
    g_autofree char *at = NULL;
    g_autofree char *until = NULL;
    g_autofree char *only_after = NULL;
    g_autofree char *scan = NULL;
    g_autofree char *duration = NULL;
    g_auto(TestArguments) test = {0};
    gboolean is_test = FALSE;
    gboolean wait = FALSE;
    g_auto(PlayArguments) play = PLAY_ARGUMENTS_DEFAULT;
    const GOptionEntry options[] = {
        OPTION_TEXT("at", 0, &at, "TIME", "Start no earlier, as in 22:00 (local time)"),
        OPTION_TEXT("until", 0, &until, "TIME", "Stop safely by then, as in 06:00"),
        OPTION_TEXT("only-after", 0, &only_after, "TIME",
                    "Submit nothing unless it is now between this time of day and --until"),
        OPTION_FLAG("wait", &wait, "Follow the job, and exit with its verdict"),
        OPTION_FLAG("test", &is_test, "FILE is a specification: do as 'plcbench test' does"),
        OPTIONS_TEST(&test),
        OPTION_TEXT("scan", 0, &scan, "TIME", "For a test: the PLC's longest scan (5ms)"),
        OPTION_TEXT("plant", 0, &request.plant, "PLANT",
                    "The machine that a test keeps to, or that FILE operates"),
        OPTION_FAILED_SENSORS(&test),
        OPTION_FOR(&duration),
        OPTION_SPECIFICATION(&request.specification),
        OPTIONS_CHOICE(&request.simulation.choice),
        OPTIONS_PLAY(&play, &request),
        OPTIONS_TABLE(&play.table, &request),
        OPTION_SOCKET(&socket),
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        !command_play_options(&play, &request, &error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    if (!take_kind(&request, &(struct kind_arguments){is_test, test, scan, duration}, &error))
        return command_fail(&error);
    return submit(&request, &(struct times){at, until, only_after}, socket, wait);
}

const struct command SUBMIT_COMMAND = {
    .name = "submit",
    .operands = "FILE [--at TIME] [--until TIME] [--wait]",
    .summary = "Hand a sequence, a test, a plant or a campaign to the daemon.",
    .main = submit_main,
};
