#include "diagnose/diff_runs.h"

#include "base/texts.h"
#include "diagnose/twins.h"
#include "run/execute/execution.h"
#include "run/record/wording.h"

#include <string.h>

/* A wait has grown if it did so by a tenth and this much, which a PLC's scan can account for. */
#define WAIT_MARGIN (10 * MILLISECOND)

void differ_add(const struct differ *differ, enum change change, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    texts_add(differ->diff->changes[change], "%s%s", differ->prefix, text);
}

/* Outputs go by name, since the two sequences may order them differently. */
static char *outputs_of(const struct sequence *sequence, const struct finding *finding)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < sequence_output_count(sequence); i++) {
        g_autofree char *output =
            bits_get(finding->judgement.differing, i) ? wording_output(sequence, finding, i) : NULL;
        if (output)
            g_string_append_printf(text, "; %s", output);
    }
    return g_string_free(text, FALSE);
}

/* No two readings of a number are alike, so a failure goes by what was expected. */
static char *signature_of(const struct sequence *sequence, const struct finding *finding)
{
    GString *text = g_string_new(finding->judgement.never);
    for (struct bits left = finding->judgement.differing; bits_any(left);) {
        size_t output = bits_take_lowest(&left);
        g_autofree char *expected = wording_expected(sequence, finding->step, output);
        g_string_append_printf(text, "; %s %s", names_at(sequence->signals.outputs, output),
                               expected);
    }
    return g_string_free(text, FALSE);
}

static bool has_same_failure(const struct ledger *ledger, const struct sequence *sequence,
                             const struct finding *finding)
{
    g_autofree char *wanted = signature_of(sequence, finding);
    for (size_t i = 0; i < ledger->findings->len; i++) {
        const struct finding *other = ledger_finding(ledger, i);
        if (!other->fails || other->symptom.step != finding->symptom.step ||
            other->symptom.outcome != finding->symptom.outcome)
            continue;
        g_autofree char *signature = signature_of(ledger->sequence, other);
        if (g_ascii_strcasecmp(signature, wanted) == 0)
            return true;
    }
    return false;
}

static void add_finding(const struct differ *differ, enum change change,
                        const struct sequence *sequence, const struct finding *finding)
{
    g_autofree char *headline = wording_headline(sequence, finding);
    g_autofree char *outputs = outputs_of(sequence, finding);
    differ_add(differ, change, "%s%s", headline, outputs);
}

static const char *digest_of(const json_t *manifest, const char *role)
{
    return json_get_text(json_object_get(json_object_get(manifest, "files"), role), "sha256");
}

static bool has_same_steps(const struct record *before, const struct record *after)
{
    return strcmp(digest_of(before->manifest, "sequence"),
                  digest_of(after->manifest, "sequence")) == 0;
}

static bool checks_never(const struct record *record, const char *never)
{
    const struct plant_tally *tally = record->ledger->plant;
    return g_ptr_array_find_with_equal_func(record->bench->nevers, never, g_str_equal, NULL) ||
           (tally && plant_find_property(tally->plant, never));
}

static void compare_nevers(const struct differ *differ, const struct record *before,
                           const struct record *after)
{
    for (size_t i = 0; i < before->bench->nevers->len; i++) {
        const char *never = texts_at(before->bench->nevers, i);
        if (!checks_never(after, never))
            differ_add(differ, CHANGE_OTHER, "this 'never' is no longer checked: %s", never);
    }
}

/* A failure is fixed only if what showed it has been played again, and has passed. */
static bool was_retested(const struct record *before, const struct finding *finding,
                         const struct record *after)
{
    const struct ledger *ledger = after->ledger;
    if (finding->judgement.never && !checks_never(after, finding->judgement.never))
        return false;
    if (ledger->plant)
        return ledger_verdict(ledger) == VERDICT_PASS && ledger_is_complete(ledger);
    for (size_t i = 0; i < after->sequence->segments->len; i++) {
        size_t twin = twin_step(before->sequence, finding->step, after->sequence, i);
        if (twin != SIZE_MAX && ledger_step_verdict(ledger, twin) == VERDICT_PASS)
            return true;
    }
    return false;
}

static void compare_failures(const struct differ *differ, const struct record *before,
                             const struct record *after)
{
    for (size_t i = 0; i < after->ledger->findings->len; i++) {
        const struct finding *finding = ledger_finding(after->ledger, i);
        if (finding->fails)
            add_finding(differ,
                        has_same_failure(before->ledger, after->sequence, finding)
                            ? CHANGE_SAME_FAILURE
                            : CHANGE_NEW_FAILURE,
                        after->sequence, finding);
    }
    for (size_t i = 0; i < before->ledger->findings->len; i++) {
        const struct finding *finding = ledger_finding(before->ledger, i);
        if (finding->fails && !has_same_failure(after->ledger, before->sequence, finding))
            add_finding(differ,
                        was_retested(before, finding, after) ? CHANGE_FIXED : CHANGE_NOT_RETESTED,
                        before->sequence, finding);
    }
}

/* A response is only seen to be slow when it is late: below that, every read comes at `settle`. */
static nanos slowest_late_response(const struct ledger *ledger)
{
    return ledger->steps_late > 0 ? histogram_percentile(&ledger->response, 99) : 0;
}

static void compare_responses(const struct differ *differ, const struct ledger *before,
                              const struct ledger *after)
{
    nanos was = histogram_percentile(&before->response, 99);
    nanos is = slowest_late_response(after);
    if (after->steps_late > before->steps_late ||
        (before->response.count > 0 && is > was + was / 5 + WATCH_INTERVAL))
        differ_add(
            differ, CHANGE_SLOWER, "late steps: %zu, then %zu; the slowest response: %s, then %s",
            before->steps_late, after->steps_late, duration_rounded(before->response.max).text,
            duration_rounded(after->response.max).text);
}

/* For each step that waited, the last time that it did. The waits belong to the ledger. */
static GHashTable *waits_by_step(const struct ledger *ledger)
{
    GHashTable *by_step = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < ledger->observations.waits->len; i++) {
        struct listed_wait *wait =
            &g_array_index(ledger->observations.waits, struct listed_wait, i);
        g_hash_table_insert(by_step, GUINT_TO_POINTER(wait->step), wait);
    }
    return by_step;
}

static const char *segment_name(const struct sequence *sequence, size_t step)
{
    return sequence_segment(sequence, sequence_segment_of(sequence, step))->name;
}

static void compare_waits(const struct differ *differ, const struct ledger *before,
                          const struct ledger *after)
{
    g_autoptr(GHashTable) earlier = waits_by_step(before);
    for (size_t i = 0; i < after->observations.waits->len; i++) {
        struct listed_wait is = g_array_index(after->observations.waits, struct listed_wait, i);
        const struct listed_wait *was = g_hash_table_lookup(earlier, GUINT_TO_POINTER(is.step));
        if (!was ||
            strcmp(segment_name(before->sequence, is.step),
                   segment_name(after->sequence, is.step)) != 0 ||
            is.took - is.unobserved <= was->took + was->took / 10 + WAIT_MARGIN)
            continue;
        struct step step = sequence_step(after->sequence, is.step);
        differ_add(differ, CHANGE_SLOWER,
                   "step %u (line %u, segment '%s') took %s, then %s, of its %s", is.step + 1,
                   step.line, segment_name(after->sequence, is.step),
                   duration_rounded(was->took).text, duration_rounded(is.took).text,
                   duration_exact(step.within).text);
    }
}

/* A live loop sees an answer only at its next step. */
static void compare_answers(const struct differ *differ, const struct ledger *before,
                            const struct ledger *after)
{
    for (size_t i = 0; before->plant && after->plant && i < after->plant->plant->properties->len;
         i++) {
        const char *text = plant_property(after->plant->plant, i)->text;
        const struct property *same = plant_find_property(before->plant->plant, text);
        const struct property_tally *was =
            same ? &before->plant->properties[same - plant_property(before->plant->plant, 0)]
                 : NULL;
        nanos is = after->plant->properties[i].longest;
        if (was && was->answers > 0 && is > was->longest + was->longest / 10 + 3 * after->pace.step)
            differ_add(differ, CHANGE_SLOWER, "%s: at most %s, then %s", text,
                       duration_rounded(was->longest).text, duration_rounded(is).text);
    }
}

static void compare_members(const struct differ *differ, const char *kind, json_t *before,
                            json_t *after)
{
    json_auto_t *both = json_object();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_update(both, before);
    json_object_update(both, after);
    json_object_foreach (both, key, value) {
        json_t *earlier = json_object_get(before, key);
        json_t *later = json_object_get(after, key);
        if (json_is_object(earlier) || json_is_object(later)) {
            compare_members(differ, key, earlier, later);
            continue;
        }
        g_autofree char *was = json_brief(earlier);
        g_autofree char *is = json_brief(later);
        if (json_equal(earlier, later) || strcmp(was, is) == 0)
            continue;
        differ_add(differ, CHANGE_OTHER, "%s %s: %s, then %s", kind, key, was, is);
    }
}

static void compare_file(const struct differ *differ, const json_t *before, const json_t *after,
                         const char *role)
{
    const char *was = digest_of(before, role);
    const char *is = digest_of(after, role);
    if (strcmp(was, is) != 0)
        differ_add(differ, CHANGE_OTHER, "the %s file: SHA-256 %.12s, then %.12s", role,
                   was[0] ? was : "none", is[0] ? is : "none");
}

void differ_compare_settings(const struct differ *differ, const json_t *before, const json_t *after)
{
    bool are_of_one_rack = !json_object_get(before, "shards") && !json_object_get(after, "shards");
    compare_file(differ, before, after, "campaign");
    if (are_of_one_rack) {
        compare_file(differ, before, after, "bench");
        compare_file(differ, before, after, "spec");
    }
    compare_file(differ, before, after, "plant");
    compare_members(differ, "tag", json_object_get(before, "tags"), json_object_get(after, "tags"));
    if (are_of_one_rack)
        compare_members(differ, "option", json_object_get(before, "options"),
                        json_object_get(after, "options"));
    if (strcmp(json_get_text(before, "version"), json_get_text(after, "version")) != 0)
        differ_add(differ, CHANGE_OTHER, "plcbench %s, then %s", json_get_text(before, "version"),
                   json_get_text(after, "version"));
}

void differ_compare_verdicts(const struct differ *differ, const char *before, const char *after)
{
    if (strcmp(before, after) == 0)
        return;
    differ_add(differ, CHANGE_VERDICT, "%s, then %s", before[0] ? before : "not run",
               after[0] ? after : "not run");
    if (strcmp(before, verdict_name(VERDICT_PASS)) == 0)
        differ->diff->is_regression = true;
}

bool differ_compare_runs(const struct differ *differ, const char *before_folder,
                         const char *after_folder, struct error *error)
{
    g_autoptr(Execution) before = execution_open(before_folder, error);
    g_autoptr(Execution) after = before ? execution_open(after_folder, error) : NULL;
    if (!after)
        return false;
    differ_compare_verdicts(differ, verdict_name(ledger_verdict(before->record.ledger)),
                            verdict_name(ledger_verdict(after->record.ledger)));
    compare_failures(differ, &before->record, &after->record);
    compare_nevers(differ, &before->record, &after->record);
    compare_responses(differ, before->record.ledger, after->record.ledger);
    compare_waits(differ, before->record.ledger, after->record.ledger);
    if (has_same_steps(&before->record, &after->record))
        compare_answers(differ, before->record.ledger, after->record.ledger);
    compare_file(differ, before->record.manifest, after->record.manifest, "sequence");
    if (differ->prefix[0] == '\0')
        differ_compare_settings(differ, before->record.manifest, after->record.manifest);
    return true;
}
