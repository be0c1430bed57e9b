#include "run/report/html_acceptance.h"

#include "base/duration.h"
#include "run/record/coverage.h"
#include "run/record/result.h"
#include "run/report/html_parts.h"
#include "run/report/markup.h"

#include <string.h>

/* These keep a page under 2 MB. */
enum {
    MOST_ROWS = 1000,
    LONGEST_TEXT = 200,
};

void html_fault_score(FILE *stream, const json_t *result)
{
    struct fault_counts counts;
    if (json_object_get(result, "plant") || !json_object_get(result, "coverage"))
        return;
    fputs("<h2>What this test can catch</h2>\n", stream);
    if (!coverage_count_faults(result, &counts)) {
        fputs("<p>It has no fault score: it shows only that the PLC does what these steps expect. "
              "<code>plcbench check --spec --score</code> measures which mistakes it would "
              "miss.</p>\n",
              stream);
        return;
    }
    unsigned long long missed = counts.need_time + counts.unknown;
    fprintf(
        stream,
        "<p>The test was tried on %llu copies of the specification, each with one small mistake, "
        "such as a dropped contact or a wrong time. %llu of those mistakes change no output. "
        "<strong>Of the other %llu, the whole test catches %llu.</strong> ",
        counts.modelled, counts.equivalent, counts.caught + missed, counts.caught);
    if (missed > 0)
        fprintf(stream,
                "A PLC with one of the remaining %llu could pass. So could one with a mistake of "
                "another kind.</p>\n",
                missed);
    else
        fputs("A PLC with a mistake of another kind could still pass.</p>\n", stream);
}

static void write_text(FILE *stream, const char *text)
{
    g_autofree char *start = g_utf8_make_valid(text, (gssize)strnlen(text, LONGEST_TEXT));
    markup(stream, "%s%s", start, strlen(text) > LONGEST_TEXT ? "\u2026" : "");
}

static void write_verdict_of(FILE *stream, const json_t *group)
{
    if (json_is_string(json_object_get(group, "verdict")))
        html_verdict(stream, json_get_text(group, "verdict"));
    else if (json_get_boolean(group, "of_specification"))
        fputs("<b>\u2013 not shown by this test</b>", stream);
    else if (json_object_get(group, "checked") && json_get_integer(group, "checked") == 0)
        fputs("<b>\u2013 checks nothing</b>", stream);
    else if (json_get_integer(group, "passed") > 0)
        fputs("<b>\u2013 not finished</b>", stream);
    else
        html_verdict(stream, "");
}

/* One table of a list that a run has, or that each run of a campaign has. */
struct listing {
    FILE *stream;
    const char *key;
    const char *start;
    /* `run` is the name of the run, or NULL outside a campaign. */
    void (*write_row)(struct listing *listing, const json_t *item, const char *run);
    const json_t *result; /* that the item belongs to */
    size_t rows;
};

static void write_items(struct listing *listing, const json_t *result, const char *run)
{
    const json_t *items = json_object_get(result, listing->key);
    listing->result = result;
    for (size_t i = 0; i < json_array_size(items); i++) {
        if (listing->rows == 0)
            fputs(listing->start, listing->stream);
        if (listing->rows++ < MOST_ROWS)
            listing->write_row(listing, json_array_get(items, i), run);
    }
}

static void write_listing(struct listing listing, const json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    bool has_own = json_object_get(result, listing.key) != NULL;
    write_items(&listing, result, NULL);
    for (size_t i = 0; !has_own && i < json_array_size(runs); i++)
        write_items(&listing, json_object_get(json_array_get(runs, i), "result"),
                    json_get_text(json_array_get(runs, i), "name"));
    if (listing.rows > 0)
        fputs("</table>\n", listing.stream);
    if (listing.rows > MOST_ROWS)
        fputs("<p>More are listed in result.json.</p>\n", listing.stream);
}

static void write_run_name(FILE *stream, const char *run)
{
    if (run)
        markup(stream, " <small>in %s</small>", run);
}

static void write_group(FILE *stream, const json_t *group, const char *run)
{
    fputs("<tr><td>", stream);
    write_text(stream, json_get_text(group, "name"));
    write_run_name(stream, run);
    fputs("</td><td>", stream);
    write_verdict_of(stream, group);
    if (json_get_boolean(group, "of_specification"))
        fputs("</td><td>an equation, which only a whole <code>plcbench test</code> with enough "
              "budget can pass</td></tr>\n",
              stream);
    else
        fprintf(stream, "</td><td>%lld of %lld</td></tr>\n", json_get_integer(group, "passed"),
                json_get_integer(group, "steps"));
}

static void write_requirement(struct listing *listing, const json_t *requirement, const char *run)
{
    write_group(listing->stream, requirement, run);
}

/* The runs of a merged campaign have verdicts of their own, even if they do not add up. */
static bool is_broken_merge(const json_t *result)
{
    return json_object_get(result, "shards") && !json_object_get(result, "requirements") &&
           !result_shards_add_up(result);
}

void html_requirements(FILE *stream, const json_t *result)
{
    if (is_broken_merge(result)) {
        fputs("<h2>Requirements</h2>\n<p>None is shown to be met, since the shards do not add up "
              "to the campaign. Each run's own report lists its requirements.</p>\n",
              stream);
        return;
    }
    write_listing(
        (struct listing){stream, "requirements",
                         "<h2>Requirements</h2>\n<table class=\"list\"><tr><th>Requirement</th>"
                         "<th>Verdict</th><th>Steps passed</th></tr>\n",
                         .write_row = write_requirement},
        result);
}

static void write_step_name(FILE *stream, const json_t *item)
{
    if (json_object_get(item, "label"))
        write_text(stream, json_get_text(item, "label"));
    else
        fprintf(stream, "%lld", json_get_integer(item, "step"));
}

static void write_case(struct listing *listing, const json_t *test_case, const char *run)
{
    FILE *stream = listing->stream;
    const json_t *notes = json_object_get(test_case, "notes");
    write_group(stream, test_case, run);
    for (size_t i = 0; i < json_array_size(notes) && listing->rows++ < MOST_ROWS; i++) {
        const json_t *note = json_array_get(notes, i);
        fputs("<tr class=\"note\"><td><small>step ", stream);
        write_step_name(stream, note);
        fputs("</small> ", stream);
        write_text(stream, json_get_text(note, "note"));
        fputs(" <small>", stream);
        write_text(stream, json_get_text(note, "requirement"));
        fputs("</small></td><td>", stream);
        write_verdict_of(stream, note);
        fputs("</td><td></td></tr>\n", stream);
    }
}

void html_cases(FILE *stream, const json_t *result)
{
    write_listing(
        (struct listing){stream, "cases",
                         "<h2>Cases</h2>\n<table class=\"list\"><tr><th>Case</th><th>Verdict</th>"
                         "<th>Steps passed</th></tr>\n",
                         .write_row = write_case},
        result);
    if (json_get_boolean(result, "has_more_cases"))
        fputs("<p>The rest are among the segments of result.json.</p>\n", stream);
}

static void write_timer(struct listing *listing, const json_t *timer, const char *run)
{
    FILE *stream = listing->stream;
    const json_t *timing = json_object_get(listing->result, "timing");
    nanos measured = json_get_integer(timer, "measured_us") / 1000 * MILLISECOND;
    fputs("<tr><td>", stream);
    write_step_name(stream, timer);
    write_run_name(stream, run);
    fputs("</td><td>", stream);
    write_text(stream, json_get_text(timer, "change"));
    markup(stream, "</td><td>%s \u00b1 %s</td><td>%s</td></tr>\n",
           duration_tidy(json_get_integer(timer, "expected_us") * MICROSECOND).text,
           duration_tidy(json_get_integer(timing, "tolerance_us") * MICROSECOND).text,
           duration_tidy(measured).text);
}

void html_timers(FILE *stream, const json_t *result)
{
    write_listing((struct listing){stream, "timers",
                                   "<h2>Timers</h2>\n<p>Times count from the last change of the "
                                   "inputs.</p><table class=\"list\"><tr><th>Step</th><th>What "
                                   "happened</th><th>Expected</th><th>Measured</th></tr>\n",
                                   .write_row = write_timer},
                  result);
}
