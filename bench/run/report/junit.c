/* JUnit XML: a suite for each run, and a case for each segment. Only a pass is ever green. */
#include "base/yaml_fields.h"
#include "run/record/result.h"
#include "run/report/markup.h"
#include "run/report/report.h"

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
    const json_t *segment;   /* NULL for a case that stands for the whole run */
    json_int_t steps_before; /* in earlier segments */
    bool shares_name;
};

static void clear_case(void *test)
{
    g_free(((struct test_case *)test)->message);
}

static struct test_case case_for(const json_t *segment)
{
    struct test_case test = {.name = json_get_text(segment, "name"),
                             .status = PASSED,
                             .type = json_get_text(segment, "verdict"),
                             .segment = segment};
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
    if (message[0] == '\0' && json_array_size(json_object_get(result, "lost")) > 0)
        message = "inconclusive: the folder of a shard is lost";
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
    test->type = result_ended_as(result, PLAYBACK_ABORTED) ? "aborted" : "error";
    test->message = g_strdup(message);
}

/* A way back may borrow steps from another segment, so the name decides wherever it can. */
static bool is_finding_of(const struct test_case *test, const json_t *finding)
{
    json_int_t step = json_get_integer(finding, "step") - test->steps_before;
    return strcmp(json_get_text(finding, "segment"), test->name) == 0 &&
           (!test->shares_name || (step >= 1 && step <= json_get_integer(test->segment, "steps")));
}

/* One finding stands for all that have its cause. */
static bool shows_in(const struct test_case *test, const json_t *finding)
{
    const json_t *others = json_object_get(finding, "also_at");
    bool shows = is_finding_of(test, finding);
    for (size_t i = 0; i < json_array_size(others); i++)
        shows |= is_finding_of(test, json_array_get(others, i));
    return shows;
}

static void write_findings(FILE *stream, const json_t *result, const struct test_case *test)
{
    const json_t *findings = json_object_get(result, "findings");
    bool has_one_cause = json_array_size(json_object_get(result, "suspects")) > 0;
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        bool is_the_cause =
            has_one_cause && test->status == FAILURE && json_get_boolean(finding, "fails");
        if (!is_the_cause && !shows_in(test, finding))
            continue;
        g_autofree char *signals = markup_signals_text(finding);
        json_auto_t *suspects = markup_suspects(finding);
        markup(stream, "%s\n  inputs changed: %s\n  %s\n  %s\n", json_get_text(finding, "headline"),
               json_get_text(finding, "inputs_changed"), signals, json_get_text(finding, "detail"));
        for (const char *const *key = WORDS("note", "requirement"); *key; key++) {
            if (json_get_text(finding, *key)[0] != '\0')
                markup(stream, "  %s: %s\n", *key, json_get_text(finding, *key));
        }
        for (size_t j = 0; j < json_array_size(suspects); j++)
            markup(stream, "  suspect %s\n", json_item_text(suspects, j));
    }
}

/* Some tools show only an element's text, and others only its message. */
static void write_case(FILE *stream, const json_t *result, const char *suite, const char *name,
                       const struct test_case *test)
{
    static const char *const ELEMENTS[] = {NULL, "failure", "error", "skipped"};
    markup(stream, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">", suite, name,
           (double)json_get_integer(test->segment, "duration_us") / 1e6);
    if (test->status == SKIPPED) {
        markup(stream, "<skipped message=\"%s\">%s</skipped>", test->message, test->message);
    } else if (test->status != PASSED) {
        markup(stream, "<%s type=\"%s\" message=\"%s\">%s\n", ELEMENTS[test->status], test->type,
               test->message, test->message);
        write_findings(stream, result, test);
        markup(stream, "</%s>", ELEMENTS[test->status]);
    }
    fputs("</testcase>\n", stream);
}

/* GitLab keeps only the first case of a name, which could be the one that passed. */
static void write_cases(FILE *stream, const json_t *result, const char *suite, GArray *cases)
{
    g_autoptr(GHashTable) uses = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < cases->len; i++) {
        char *name = (char *)g_array_index(cases, struct test_case, i).name;
        g_hash_table_insert(uses, name, GINT_TO_POINTER(g_hash_table_contains(uses, name)));
    }
    g_autoptr(GHashTable) written = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < cases->len; i++) {
        struct test_case *test = &g_array_index(cases, struct test_case, i);
        g_autoptr(GString) name = g_string_new(test->name);
        test->shares_name = g_hash_table_lookup(uses, test->name) != NULL;
        bool is_taken = !g_hash_table_add(written, (char *)test->name);
        for (; is_taken; is_taken = g_hash_table_contains(uses, name->str))
            g_string_append_printf(name, " (from step %lld)", test->steps_before + 1);
        write_case(stream, result, suite, name->str, test);
    }
}

static void write_messages(FILE *stream, const json_t *result)
{
    const json_t *warnings = json_object_get(result, "warnings");
    json_auto_t *interruptions = markup_interruptions(result);
    if (json_array_size(warnings) + json_array_size(interruptions) == 0)
        return;
    fputs("    <system-err>", stream);
    for (size_t i = 0; i < json_array_size(interruptions); i++)
        markup(stream, "interruption: %s\n", json_item_text(interruptions, i));
    for (size_t i = 0; i < json_array_size(warnings); i++)
        markup(stream, "warning: %s\n", json_item_text(warnings, i));
    fputs("</system-err>\n", stream);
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
    size_t interruptions = result_interruptions(result);
    if (interruptions > 0)
        markup(stream, "      <property name=\"interruptions\" value=\"%zu\"/>\n", interruptions);
    g_autofree char *part = result_describe_part(result);
    if (part)
        markup(stream, "      <property name=\"only\" value=\"%s\"/>\n", part);
    json_object_foreach (json_object_get(result, "tags"), key, value)
        markup(stream, "      <property name=\"tag.%s\" value=\"%s\"/>\n", key,
               json_is_string(value) ? json_string_value(value) : "");
    fputs("    </properties>\n", stream);
}

/* With no segments, the result is a campaign or its row for a run that never began. */
static void write_suite(FILE *stream, const char *name, const json_t *result)
{
    const json_t *segments =
        json_object_get(result, "runs") ? NULL : json_object_get(result, "segments");
    g_autoptr(GArray) cases = g_array_new(FALSE, TRUE, sizeof(struct test_case));
    size_t counts[STATUS_COUNT] = {0};
    g_array_set_clear_func(cases, clear_case);
    json_int_t steps = 0;
    for (size_t i = 0; i < json_array_size(segments); i++) {
        struct test_case test = case_for(json_array_get(segments, i));
        test.steps_before = steps;
        steps += json_get_integer(test.segment, "steps");
        if (json_get_boolean(test.segment, "left_out"))
            clear_case(&test);
        else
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
    write_cases(stream, result, name, cases);
    write_messages(stream, result);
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
    } else if (!result_ended_as(result, PLAYBACK_FINISHED) ||
               json_array_size(json_object_get(result, "lost")) > 0) {
        write_suite(stream, result_subject(result), result);
    } else if (json_array_size(json_object_get(result, "warnings")) > 0) {
        markup(stream, "  <testsuite name=\"%s\" tests=\"0\">\n", result_subject(result));
        write_messages(stream, result);
        fputs("  </testsuite>\n", stream);
    }
    fputs("</testsuites>\n", stream);
    return true;
}
