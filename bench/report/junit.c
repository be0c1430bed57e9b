/* JUnit XML: a suite for each run, and a case for each segment. Only a pass is ever green. */
#include "record/result.h"
#include "report/markup.h"
#include "report/report.h"

#include <string.h>

enum status {
    PASSED,
    FAILURE,
    ERROR,
    SKIPPED,
    STATUS_COUNT
};

struct test_case {
    const char *name;
    enum status status;
    const char *type;
    char *message;
    const json_t *segment; /* NULL for a case that stands for the whole run */
};

static void clear_case(void *test)
{
    g_free(((struct test_case *)test)->message);
}

static struct test_case case_for(const json_t *segment)
{
    struct test_case test = {json_get_text(segment, "name"), PASSED,
                             json_get_text(segment, "verdict"), NULL, segment};
    if (test.type[0] == '\0') {
        test.status = SKIPPED;
        test.message = g_strdup("not played to its end");
    } else if (result_verdict(segment) == VERDICT_FAIL) {
        test.status = FAILURE;
        test.message =
            g_strdup_printf("step %lld does not conform", json_get_integer(segment, "failed_step"));
    } else if (result_verdict(segment) != VERDICT_PASS) {
        test.status = ERROR;
        test.message = g_strdup("inconclusive: the evidence proves neither a pass nor a failure");
    }
    return test;
}

/* Skipped cases alone would show green, so the bench's trouble goes on the segment that met it. */
static void add_trouble(GArray *cases, const json_t *result)
{
    const char *message = json_get_text(
        result, json_is_string(json_object_get(result, "error")) ? "error" : "safe_state_error");
    if (message[0] == '\0')
        return;
    size_t index = 0;
    while (index < cases->len && g_array_index(cases, struct test_case, index).status != SKIPPED)
        index++;
    if (index == cases->len)
        g_array_append_val(cases, (struct test_case){.name = "(the bench)"});
    struct test_case *test = &g_array_index(cases, struct test_case, index);
    g_free(test->message);
    test->status = ERROR;
    test->type = result_ended_as(result, SITTING_ABORTED) ? "aborted" : "error";
    test->message = g_strdup(message);
}

static void write_findings(FILE *stream, const json_t *result, const char *segment)
{
    const json_t *findings = json_object_get(result, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        if (strcmp(json_get_text(finding, "segment"), segment) != 0)
            continue;
        g_autofree char *signals = markup_signals_text(finding);
        markup(stream, "%s\n  inputs changed: %s\n  %s\n  %s\n", json_get_text(finding, "headline"),
               json_get_text(finding, "inputs_changed"), signals, json_get_text(finding, "detail"));
    }
}

static void write_case(FILE *stream, const json_t *result, const char *suite,
                       const struct test_case *test)
{
    static const char *const ELEMENTS[] = {NULL, "failure", "error", "skipped"};
    markup(stream, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">", suite, test->name,
           (double)json_get_integer(test->segment, "duration_us") / 1e6);
    if (test->status == SKIPPED) {
        markup(stream, "<skipped message=\"%s\"/>", test->message);
    } else if (test->status != PASSED) {
        markup(stream, "<%s type=\"%s\" message=\"%s\">", ELEMENTS[test->status], test->type,
               test->message);
        write_findings(stream, result, test->name);
        markup(stream, "</%s>", ELEMENTS[test->status]);
    }
    fputs("</testcase>\n", stream);
}

static void write_properties(FILE *stream, const json_t *result)
{
    const char *key = NULL;
    json_t *value = NULL;
    markup(stream,
           "    <properties>\n      <property name=\"verdict\" value=\"%s\"/>\n      <property "
           "name=\"simulated\" value=\"%s\"/>\n",
           json_get_text(result, "verdict"),
           json_get_boolean(result, "simulated") ? "true" : "false");
    json_object_foreach (json_object_get(result, "tags"), key, value)
        markup(stream, "      <property name=\"tag.%s\" value=\"%s\"/>\n", key,
               json_is_string(value) ? json_string_value(value) : "");
    fputs("    </properties>\n", stream);
}

/* With no segments, the result is a campaign or its row for a run that never began. */
static void write_suite(FILE *stream, const char *name, const json_t *result)
{
    const json_t *segments = json_object_get(result, "segments");
    g_autoptr(GArray) cases = g_array_new(FALSE, TRUE, sizeof(struct test_case));
    size_t counts[STATUS_COUNT] = {0};
    g_array_set_clear_func(cases, clear_case);
    for (size_t i = 0; i < json_array_size(segments); i++) {
        struct test_case test = case_for(json_array_get(segments, i));
        g_array_append_val(cases, test);
    }
    if (cases->len == 0) {
        struct test_case test = {.name = name, .status = SKIPPED, .message = g_strdup("not run")};
        g_array_append_val(cases, test);
    }
    add_trouble(cases, result);
    for (size_t i = 0; i < cases->len; i++)
        counts[g_array_index(cases, struct test_case, i).status]++;

    markup(stream,
           "  <testsuite name=\"%s\" tests=\"%u\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\"",
           name, cases->len, counts[FAILURE], counts[ERROR], counts[SKIPPED]);
    if (json_object_get(result, "started"))
        markup(stream, " timestamp=\"%.19s\" hostname=\"%s\"", json_get_text(result, "started"),
               json_get_text(result, "host"));
    fputs(">\n", stream);
    write_properties(stream, result);
    for (size_t i = 0; i < cases->len; i++)
        write_case(stream, result, name, &g_array_index(cases, struct test_case, i));
    fputs("  </testsuite>\n", stream);
}

bool report_junit(FILE *stream, const void *context, struct error *error G_GNUC_UNUSED)
{
    const json_t *result = context;
    const json_t *runs = json_object_get(result, "runs");
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n", stream);
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *row = json_array_get(runs, i);
        write_suite(stream, json_get_text(row, "name"),
                    json_object_get(row, "result") ? json_object_get(row, "result") : row);
    }
    if (!runs) {
        g_autofree char *name = g_path_get_basename(result_sequence_path(result));
        write_suite(stream, name, result);
    } else if (!result_ended_as(result, SITTING_FINISHED)) {
        write_suite(stream, json_get_text(result, "campaign"), result);
    }
    fputs("</testsuites>\n", stream);
    return true;
}
