#include "run/record/acceptance.h"

#include "base/words.h"
#include "run/record/coverage.h"

enum {
    MOST_CASES = 1000,
    MOST_NOTES_OF_A_CASE = 100,
    MOST_REQUIREMENTS = 10000,
};

/* What became of some steps. */
struct group {
    size_t steps;
    size_t checked; /* those that check an output */
    size_t counts[VERDICT_ABORTED + 1];
};

static void count_step(struct group *group, const struct ledger *ledger, size_t step)
{
    group->steps++;
    group->checked +=
        bits_any(sequence_step(ledger->sequence, step).expected.checked) || ledger->plant;
    group->counts[ledger_step_verdict(ledger, step)]++;
}

/* Steps that were not all run, or that check nothing, earn no verdict. */
static void put_group(json_t *object, const struct group *group)
{
    const char *verdict = NULL;
    if (group->counts[VERDICT_FAIL] > 0)
        verdict = verdict_name(VERDICT_FAIL);
    else if (group->counts[VERDICT_INCONCLUSIVE] > 0)
        verdict = verdict_name(VERDICT_INCONCLUSIVE);
    else if (group->counts[VERDICT_PASS] == group->steps && group->checked > 0)
        verdict = verdict_name(VERDICT_PASS);
    json_put_text(object, "verdict", verdict);
    json_put_count(object, "steps", group->steps);
    json_put_count(object, "passed", group->counts[VERDICT_PASS]);
    json_put_count(object, "checked", group->checked);
}

static void put_any_text(json_t *object, const char *key, const struct sequence *sequence,
                         uint32_t text)
{
    if (text != NO_TEXT)
        json_put_text(object, key, sequence_text(sequence, text));
}

void acceptance_put_caption(json_t *finding, const struct sequence *sequence, size_t step)
{
    struct caption caption = sequence_caption(sequence, step);
    put_any_text(finding, "label", sequence, caption.label);
    put_any_text(finding, "case", sequence, caption.test_case);
    put_any_text(finding, "requirement", sequence, caption.requirements);
}

static json_t *describe_note(const struct ledger *ledger, size_t step)
{
    enum verdict verdict = ledger_step_verdict(ledger, step);
    json_t *note = json_pack("{s:I, s:s?}", "step", (json_int_t)step + 1, "verdict",
                             verdict == VERDICT_ABORTED ? NULL : verdict_name(verdict));
    put_any_text(note, "note", ledger->sequence, sequence_step(ledger->sequence, step).note);
    acceptance_put_caption(note, ledger->sequence, step);
    json_object_del(note, "case");
    return note;
}

/* Leaves `step` after the case. A generator's notes are for no auditor. */
static json_t *describe_case(const struct ledger *ledger, const struct segment *segment,
                             size_t *step)
{
    const struct sequence *sequence = ledger->sequence;
    uint32_t name = sequence_caption(sequence, *step).test_case;
    bool has_own_notes = !sequence_is_generated(sequence);
    struct group group = {0};
    json_t *notes = json_array();
    json_t *object =
        json_pack("{s:s, s:s, s:I, s:o}", "name",
                  name == NO_TEXT ? segment->name : sequence_text(sequence, name), "segment",
                  segment->name, "first_step", (json_int_t)*step + 1, "notes", notes);
    for (; *step < segment->end && sequence_caption(sequence, *step).test_case == name; ++*step) {
        count_step(&group, ledger, *step);
        if (has_own_notes && json_array_size(notes) < MOST_NOTES_OF_A_CASE &&
            (sequence_step(sequence, *step).note != NO_TEXT ||
             sequence_caption(sequence, *step).requirements != NO_TEXT))
            json_array_append_new(notes, describe_note(ledger, *step));
    }
    put_group(object, &group);
    return object;
}

static void put_cases(json_t *result, const struct ledger *ledger)
{
    json_t *cases = json_array();
    bool has_more = false;
    for (size_t i = 0; i < ledger->sequence->segments->len && !has_more; i++) {
        const struct segment *segment = sequence_segment(ledger->sequence, i);
        for (size_t step = segment->first;
             step < segment->end && !segment->is_left_out && !has_more;) {
            has_more = json_array_size(cases) == MOST_CASES;
            if (!has_more)
                json_array_append_new(cases, describe_case(ledger, segment, &step));
        }
    }
    json_put(result, "cases", cases);
    json_put_boolean(result, "has_more_cases", has_more);
}

static void count_requirements(GHashTable *groups, GPtrArray *names, const struct ledger *ledger,
                               size_t step)
{
    uint32_t cell = sequence_caption(ledger->sequence, step).requirements;
    if (cell == NO_TEXT)
        return;
    g_auto(GStrv) listed = g_strsplit_set(sequence_text(ledger->sequence, cell), ",;\n", -1);
    for (char **each = listed; *each; each++) {
        const char *name = words_trim(*each);
        struct group *group = g_hash_table_lookup(groups, name);
        if (!group &&
            (name[0] == '\0' || g_str_equal(name, "-") || names->len == MOST_REQUIREMENTS))
            continue;
        if (!group) {
            g_ptr_array_add(names, g_strdup(name));
            g_hash_table_insert(groups, names->pdata[names->len - 1],
                                group = g_new0(struct group, 1));
        }
        count_step(group, ledger, step);
    }
}

static bool is_suspected(const json_t *result, const char *name)
{
    const json_t *findings = json_object_get(result, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        const json_t *first = json_array_get(json_object_get(finding, "suspects"), 0);
        if (json_get_boolean(finding, "fails") &&
            g_str_equal(json_get_text(first, "requirement"), name))
            return true;
    }
    return false;
}

static json_t *describe_specified(const json_t *result, const struct record *record,
                                  const char *name)
{
    bool is_shown =
        ledger_verdict(record->ledger) == VERDICT_PASS && ledger_is_complete(record->ledger) &&
        coverage_speaks_for_equations(result, json_object_get(record->manifest, "options"));
    const char *verdict = is_shown ? verdict_name(VERDICT_PASS) : NULL;
    return json_pack("{s:s, s:s?, s:b}", "name", name, "verdict",
                     is_suspected(result, name) ? verdict_name(VERDICT_FAIL) : verdict,
                     "of_specification", true);
}

static json_t *describe_requirements(const json_t *result, const struct record *record)
{
    const json_t *specified = json_object_get(record->manifest, "specified_requirements");
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    json_t *requirements = json_array();
    for (size_t step = 0; step < record->sequence->step_count; step++)
        count_requirements(groups, names, record->ledger, step);
    for (size_t i = 0; i < names->len; i++) {
        json_t *object = json_pack("{s:s}", "name", names->pdata[i]);
        put_group(object, g_hash_table_lookup(groups, names->pdata[i]));
        json_array_append_new(requirements, object);
    }
    for (size_t i = 0; i < json_array_size(specified); i++) {
        if (!g_hash_table_contains(groups, json_item_text(specified, i)))
            json_array_append_new(requirements,
                                  describe_specified(result, record, json_item_text(specified, i)));
    }
    return requirements;
}

static json_t *describe_timers(const struct ledger *ledger)
{
    const struct sequence *sequence = ledger->sequence;
    const GArray *listed = ledger->observations.timers;
    json_t *timers = json_array();
    for (size_t i = 0; i < listed->len; i++) {
        struct listed_timer timer = g_array_index(listed, struct listed_timer, i);
        struct bits levels = sequence_step(sequence, timer.step).expected.values;
        g_autoptr(GString) change = g_string_new(NULL);
        while (bits_any(timer.outputs)) {
            size_t output = bits_take_lowest(&timer.outputs);
            g_string_append_printf(change, "%s%s went %s", change->len > 0 ? ", " : "",
                                   names_at(sequence->signals.outputs, output),
                                   bits_get(levels, output) ? "on" : "off");
        }
        json_t *object =
            json_pack("{s:I, s:s, s:I, s:I}", "step", (json_int_t)timer.step + 1, "change",
                      change->str, "expected_us", (json_int_t)(timer.expected / MICROSECOND),
                      "measured_us", (json_int_t)(timer.measured / MICROSECOND));
        acceptance_put_caption(object, sequence, timer.step);
        json_array_append_new(timers, object);
    }
    return timers;
}

void acceptance_put(json_t *result, const struct record *record)
{
    put_cases(result, record->ledger);
    json_put(result, "requirements", describe_requirements(result, record));
    json_put(result, "timers", describe_timers(record->ledger));
    json_put_count(result, "timers_omitted", record->ledger->observations.timers_omitted);
}
