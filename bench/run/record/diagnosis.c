#include "run/record/diagnosis.h"

#include "base/words.h"

#include <string.h>

enum {
    MOST_OTHER_STEPS = 50
};

static void clear_evidence(void *evidence)
{
    g_array_unref(((struct evidence *)evidence)->values);
}

static void clear_explanation(void *explanation)
{
    g_array_unref(((struct explanation *)explanation)->suspects);
    g_array_unref(((struct explanation *)explanation)->evidence);
}

struct diagnosis *diagnosis_new(const struct ledger *ledger)
{
    struct diagnosis *diagnosis = g_new(struct diagnosis, 1);
    *diagnosis = (struct diagnosis){g_array_new(FALSE, FALSE, sizeof(struct explanation)),
                                    g_string_chunk_new(1024)};
    g_array_set_clear_func(diagnosis->explanations, clear_explanation);
    for (size_t i = 0; i < ledger->findings->len; i++) {
        struct explanation own = {i, ledger_finding(ledger, i)->count,
                                  g_array_new(FALSE, FALSE, sizeof(struct suspect)),
                                  .evidence = g_array_new(FALSE, FALSE, sizeof(struct evidence))};
        g_array_set_clear_func(own.evidence, clear_evidence);
        g_array_append_val(diagnosis->explanations, own);
    }
    return diagnosis;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    if (!diagnosis)
        return;
    g_array_unref(diagnosis->explanations);
    g_string_chunk_free(diagnosis->strings);
    g_free(diagnosis);
}

const char *diagnosis_keep(struct diagnosis *diagnosis, const char *text)
{
    return text ? g_string_chunk_insert_const(diagnosis->strings, text) : NULL;
}

struct explanation *diagnosis_of(const struct diagnosis *diagnosis, size_t finding)
{
    return diagnosis ? &g_array_index(diagnosis->explanations, struct explanation, finding) : NULL;
}

bool diagnosis_is_leader(const struct diagnosis *diagnosis, size_t finding)
{
    return !diagnosis || diagnosis_of(diagnosis, finding)->leader == finding;
}

size_t diagnosis_merged_count(const struct diagnosis *diagnosis)
{
    size_t count = 0;
    for (size_t i = 0; diagnosis && i < diagnosis->explanations->len; i++)
        count += !diagnosis_is_leader(diagnosis, i);
    return count;
}

struct finding diagnosis_finding(const struct diagnosis *diagnosis, const struct ledger *ledger,
                                 size_t index)
{
    struct finding finding = *ledger_finding(ledger, index);
    finding.count = diagnosis ? diagnosis_of(diagnosis, index)->count : finding.count;
    return finding;
}

struct tally {
    size_t causes;
    size_t explained;
    size_t of_sequence;
    bool is_partial;
    const GArray *last_suspects;
};

static struct tally tally_causes(const struct diagnosis *diagnosis, const struct ledger *ledger)
{
    struct tally tally = {0};
    for (size_t i = 0; diagnosis && i < diagnosis->explanations->len; i++) {
        const struct explanation *each = diagnosis_of(diagnosis, i);
        if (each->leader != i || !ledger_finding(ledger, i)->fails)
            continue;
        tally.causes++;
        tally.explained += each->suspects->len > 0;
        tally.of_sequence += each->blames_sequence;
        tally.is_partial |= each->is_partial;
        tally.last_suspects = each->suspects;
    }
    return tally;
}

const GArray *diagnosis_suspects(const struct diagnosis *diagnosis, const struct ledger *ledger)
{
    struct tally tally = tally_causes(diagnosis, ledger);
    return tally.causes == 1 && tally.explained == 1 && !tally.is_partial ? tally.last_suspects
                                                                          : NULL;
}

char *diagnosis_conclusion(const struct diagnosis *diagnosis, const struct ledger *ledger)
{
    struct tally tally = tally_causes(diagnosis, ledger);
    if (diagnosis_suspects(diagnosis, ledger))
        return g_strdup("a single change explains all that was seen");
    if (tally.of_sequence == tally.causes)
        return g_strdup("the PLC does what the specification says, so it is the sequence that "
                        "disagrees with both; "
                        "'plcbench check --spec' lists its wrong steps");
    if (tally.explained == 0)
        return g_strdup("no single change explains all that was seen, nor any one finding; look "
                        "for several faults, "
                        "or one of another kind, in what drives the wrong outputs");
    return g_strdup_printf("no single change explains all that was seen; there are suspects for "
                           "%zu of %zu finding%s, each on its own",
                           tally.explained, tally.causes, words_plural(tally.causes));
}

char *citation_text(const struct citation *citation)
{
    GString *text = g_string_new(citation->name);
    if (citation->place.line > 0)
        g_string_append_printf(text, ", line %u", citation->place.line);
    if (citation->place.file)
        g_string_append_printf(text, " of %s", citation->place.file);
    if (citation->requirement)
        g_string_append_printf(text, " (%s)", citation->requirement);
    return g_string_free(text, FALSE);
}

char *evidence_values_text(const struct evidence *evidence)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < evidence->values->len; i++) {
        struct named_value each = g_array_index(evidence->values, struct named_value, i);
        bool compares = strpbrk(each.name, "<=>") && !g_str_has_suffix(each.name, ")");
        g_string_append_printf(text, compares ? "%s(%s) = %s" : "%s%s = %s", i > 0 ? ", " : "",
                               each.name, each.value);
    }
    return g_string_free(text, FALSE);
}

static json_t *describe_citation(const struct citation *citation)
{
    g_autofree char *where = citation_text(citation);
    return json_pack("{s:o, s:I, s:o, s:o, s:o, s:o}", "name", json_text(citation->name), "line",
                     (json_int_t)citation->place.line, "file", json_text(citation->place.file),
                     "text", json_text(citation->text), "requirement",
                     json_text(citation->requirement), "where", json_text(where));
}

static json_t *describe_suspects(const GArray *suspects)
{
    json_t *list = json_array();
    for (size_t i = 0; suspects && i < suspects->len; i++) {
        const struct suspect *suspect = &g_array_index(suspects, struct suspect, i);
        json_t *object = describe_citation(&suspect->where);
        json_put_text(object, "change", suspect->change);
        json_array_append_new(list, object);
    }
    return list;
}

static json_t *describe_evidence(const struct evidence *evidence)
{
    json_t *object = describe_citation(&evidence->where);
    json_t *values = json_array();
    for (size_t i = 0; i < evidence->values->len; i++) {
        struct named_value each = g_array_index(evidence->values, struct named_value, i);
        json_array_append_new(values, json_pack("{s:o, s:o}", "name", json_text(each.name), "value",
                                                json_text(each.value)));
    }
    json_put_text(object, "output", evidence->output);
    json_put(object, "values", values);
    return object;
}

static json_t *describe_other_steps(const struct diagnosis *diagnosis, const struct ledger *ledger,
                                    size_t leader)
{
    json_t *list = json_array();
    for (size_t i = 0; i < ledger->findings->len && json_array_size(list) < MOST_OTHER_STEPS; i++) {
        const struct finding *finding = ledger_finding(ledger, i);
        if (i != leader && diagnosis_of(diagnosis, i)->leader == leader)
            json_array_append_new(
                list,
                json_pack("{s:o, s:I}", "segment",
                          json_text(sequence_segment(ledger->sequence, finding->segment)->name),
                          "step", (json_int_t)finding->step + 1));
    }
    return list;
}

void diagnosis_put_finding(json_t *object, const struct diagnosis *diagnosis,
                           const struct ledger *ledger, size_t index)
{
    const struct explanation *explanation = diagnosis_of(diagnosis, index);
    if (!explanation || !ledger_finding(ledger, index)->fails)
        return;
    json_t *equations = json_array();
    for (size_t i = 0; i < explanation->evidence->len; i++)
        json_array_append_new(equations, describe_evidence(&g_array_index(explanation->evidence,
                                                                          struct evidence, i)));
    json_put(object, "equations", equations);
    json_put(object, "suspects", describe_suspects(explanation->suspects));
    json_put(object, "also_at", describe_other_steps(diagnosis, ledger, index));
}

void diagnosis_put_result(json_t *result, const struct diagnosis *diagnosis,
                          const struct ledger *ledger)
{
    g_autofree char *conclusion = diagnosis ? diagnosis_conclusion(diagnosis, ledger) : NULL;
    json_put(result, "suspects", describe_suspects(diagnosis_suspects(diagnosis, ledger)));
    json_put_text(result, "diagnosis", conclusion);
}
