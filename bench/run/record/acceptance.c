#include "run/record/acceptance.h"

#include "base/words.h"
#include "run/record/coverage.h"

#include <string.h>

enum {
    MOST_CASES = 1000,
    MOST_NOTES_OF_A_CASE = 100,
    MOST_REQUIREMENTS = 10000,
    LONGEST_COMPOUND = 200, /* of the names of several, in bytes */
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

struct requirement {
    char *name;
    struct group own;   /* the steps that list just this name */
    struct group whole; /* with those that have it within a longer one */
};

struct requirements {
    GPtrArray *in_order; /* struct requirement */
    GHashTable *by_key;
};

static void free_requirement(void *requirement)
{
    g_free(((struct requirement *)requirement)->name);
    g_free(requirement);
}

/* A new string, which is the same for "R11", "r11" and "R11.". */
static char *key_of(const char *name, size_t length)
{
    while (length > 1 && name[length - 1] == '.')
        length--;
    g_autofree char *bare = g_utf8_make_valid(name, (gssize)length);
    return words_fold(bare);
}

static struct requirement *find_requirement(const struct requirements *all, const char *name,
                                            size_t length)
{
    g_autofree char *key = key_of(name, length);
    return g_hash_table_lookup(all->by_key, key);
}

/* NULL if it is no name, or one too many. */
static struct requirement *requirement_called(struct requirements *all, const char *name)
{
    struct requirement *requirement = find_requirement(all, name, strlen(name));
    if (requirement || name[0] == '\0' || g_str_equal(name, "-") ||
        all->in_order->len == MOST_REQUIREMENTS)
        return requirement;
    requirement = g_new0(struct requirement, 1);
    requirement->name = g_strdup(name);
    g_ptr_array_add(all->in_order, requirement);
    g_hash_table_insert(all->by_key, key_of(name, strlen(name)), requirement);
    return requirement;
}

static void add_group(struct group *sum, const struct group *more)
{
    sum->steps += more->steps;
    sum->checked += more->checked;
    for (size_t i = 0; i < G_N_ELEMENTS(sum->counts); i++)
        sum->counts[i] += more->counts[i];
}

static void count_cell(struct requirements *all, const char *cell, const struct group *steps)
{
    g_auto(GStrv) listed = g_strsplit_set(cell, ",;\n", -1);
    for (char **each = listed; *each; each++) {
        struct requirement *requirement = requirement_called(all, words_trim(*each));
        if (requirement)
            add_group(&requirement->own, steps);
    }
}

static void count_rows(struct requirements *all, const struct sequence *sequence,
                       const GArray *cells, struct group each)
{
    for (size_t i = 0; i < cells->len; i++)
        count_cell(all, sequence_text(sequence, g_array_index(cells, uint32_t, i)), &each);
}

static bool parts_names(char character)
{
    return character == '\0' || strchr(" /&+()", character);
}

/* R2 must not pass beside a failure of "R2 / R3". */
static void share_with_parts(const struct requirements *all, struct requirement *compound)
{
    const char *name = compound->name;
    size_t length = MIN(strlen(name), LONGEST_COMPOUND);
    add_group(&compound->whole, &compound->own);
    for (size_t from = 0; from < length; from++) {
        if (from > 0 && !parts_names(name[from - 1]))
            continue;
        for (size_t to = from + 1; to <= length; to++) {
            struct requirement *part =
                parts_names(name[to]) ? find_requirement(all, name + from, to - from) : NULL;
            if (part && part != compound)
                add_group(&part->whole, &compound->own);
        }
    }
}

static void count_requirements(struct requirements *all, const struct ledger *ledger)
{
    const struct sequence *sequence = ledger->sequence;
    for (size_t step = 0; step < sequence->step_count;) {
        uint32_t cell = sequence_caption(sequence, step).requirements;
        struct group steps = {0};
        if (cell == NO_TEXT) {
            step++;
            continue;
        }
        while (step < sequence->step_count && sequence_caption(sequence, step).requirements == cell)
            count_step(&steps, ledger, step++);
        count_cell(all, sequence_text(sequence, cell), &steps);
    }
    count_rows(all, sequence, sequence->section_requirements, (struct group){0});
    /* A remark may be a check to make by hand: a step that was not run. */
    count_rows(all, sequence, sequence->remark_requirements, (struct group){.steps = 1});
    for (size_t i = 0; i < all->in_order->len; i++)
        share_with_parts(all, g_ptr_array_index(all->in_order, i));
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
    g_autoptr(GPtrArray) in_order = g_ptr_array_new_with_free_func(free_requirement);
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct requirements all = {in_order, by_key};
    json_t *requirements = json_array();
    count_requirements(&all, record->ledger);
    for (size_t i = 0; i < in_order->len; i++) {
        const struct requirement *each = g_ptr_array_index(in_order, i);
        json_t *object = json_pack("{s:s}", "name", each->name);
        put_group(object, &each->whole);
        json_array_append_new(requirements, object);
    }
    for (size_t i = 0; i < json_array_size(specified); i++) {
        const char *name = json_item_text(specified, i);
        if (!find_requirement(&all, name, strlen(name)))
            json_array_append_new(requirements, describe_specified(result, record, name));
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
