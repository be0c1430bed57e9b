#include "analysis/score.h"

#include "analysis/trial.h"
#include "base/terminal.h"
#include "machine/equivalence.h"
#include "spec/faults.h"
#include "spec/parts.h"

enum {
    MOST_COUPLES_COMPARED = 1 << 21,
    SURVIVORS_SHOWN = 30,
};

struct scorer {
    const struct program *program;
    struct trial trial;

    json_t *score;
    struct error *error;
};

static bool is_equivalent(struct model *reference, const struct fault *fault)
{
    g_autoptr(Mutant) mutant = mutant_new(reference->program, fault);
    g_autoptr(Model) model = model_new(mutant);
    return equivalence_check(reference, model, MOST_COUPLES_COMPARED, NULL) == COMPARISON_SAME;
}

/* Segments are independent, so playing may as well begin where this part's inputs first move. */
static size_t first_segment_for(const struct sequence *sequence, const struct program *part)
{
    struct bits own = {0};
    for (size_t i = 0; i < sequence_input_count(sequence); i++)
        bits_set(&own, i,
                 names_find(part->signals.inputs, names_at(sequence->signals.inputs, i)) >= 0);
    struct bits first = sequence_step(sequence, 0).inputs;
    for (size_t i = 1; i < sequence->step_count; i++) {
        if (bits_any(bits_and(bits_xor(sequence_step(sequence, i).inputs, first), own)))
            return sequence_segment_of(sequence, i);
    }
    return 0;
}

static bool play_on(const struct scorer *scorer, const struct program *mutant, size_t first_segment,
                    bool *caught)
{
    struct trial trial = scorer->trial;
    trial.first_segment = first_segment;
    g_autoptr(Ledger) ledger = trial_play(&trial, mutant, scorer->error);
    *caught = ledger && ledger->failure_count > 0;
    return ledger && (*caught || first_segment == 0 || play_on(scorer, mutant, 0, caught));
}

static bool try_fault(const struct scorer *scorer, const struct part *part, struct fault fault,
                      size_t first_segment)
{
    bool caught = false;
    fault.site = part_index(part->sites, fault.site);
    fault.entry_site = part_index(part->sites, fault.entry_site);
    g_autoptr(Mutant) mutant = mutant_new(scorer->program, &fault);
    if (!play_on(scorer, mutant, first_segment, &caught))
        return false;
    g_autofree char *text = fault_describe(scorer->program, &fault);
    json_add_count(scorer->score, "caught", caught);
    if (!caught)
        json_array_append_new(json_object_get(scorer->score, "survivors"), json_text(text));
    return true;
}

static bool score_part(const struct scorer *scorer, const struct part *part)
{
    struct error too_wide;
    g_autoptr(GArray) faults = faults_list(part->program);
    g_autoptr(Model) reference =
        machine_check_width(part->program, &too_wide) ? model_new(part->program) : NULL;
    size_t first_segment = first_segment_for(scorer->trial.sequence, part->program);
    json_add_count(scorer->score, "faults", faults->len);
    for (size_t i = 0; i < faults->len; i++) {
        struct fault fault = g_array_index(faults, struct fault, i);
        terminal_activity("scoring: fault %zu of %u in the part of %s", i + 1, faults->len,
                          names_at(part->program->signals.outputs, 0));
        if (reference && is_equivalent(reference, &fault))
            json_add_count(scorer->score, "equivalent", 1);
        else if (!try_fault(scorer, part, fault, first_segment))
            return false;
    }
    return true;
}

/* A fault in what reaches no output changes nothing, with no need of a search. */
static size_t count_hidden_faults(const struct program *program, const GPtrArray *parts)
{
    g_autofree bool *is_visible = g_new0(bool, program->sites->len + 1);
    size_t count = 0;
    for (size_t i = 0; i < parts->len; i++) {
        for (size_t j = 0; j < parts_at(parts, i)->sites->len; j++)
            is_visible[part_index(parts_at(parts, i)->sites, j)] = true;
    }
    g_autoptr(GArray) faults = faults_list(program);
    for (size_t i = 0; i < faults->len; i++) {
        const struct fault *fault = &g_array_index(faults, struct fault, i);
        count += !is_visible[fault->site] && fault->kind != FAULT_WRONG_TARGET;
    }
    return count;
}

/* Otherwise every fault would count as caught. */
static bool check_passes(const struct scorer *scorer)
{
    g_autoptr(Ledger) ledger = trial_play(&scorer->trial, scorer->program, scorer->error);
    if (!ledger || ledger->findings->len == 0)
        return ledger != NULL;
    return error_at(
        scorer->error, (struct place){.file = scorer->program->path},
        "step %u does not pass on the specification itself, so there is nothing to score; "
        "mend it, or allow more time with --timing settle=TIME",
        ledger_finding(ledger, 0)->step + 1);
}

json_t *score_sequence(const struct program *program, const struct sequence *sequence,
                       const struct timing *timing, struct error *error)
{
    g_autoptr(GPtrArray) parts = parts_find(program, false);
    json_int_t hidden = (json_int_t)count_hidden_faults(program, parts);
    json_auto_t *score = json_pack("{s:I, s:i, s:I, s:[]}", "faults", hidden, "caught", 0,
                                   "equivalent", hidden, "survivors");
    struct scorer scorer = {.program = program,
                            .trial = {sequence, *timing, .fail_fast = true},
                            .score = score,
                            .error = error};
    bool scored = check_passes(&scorer);
    for (size_t i = 0; scored && i < parts->len; i++)
        scored = score_part(&scorer, parts_at(parts, i));
    return scored ? json_incref(score) : NULL;
}

void score_print(const json_t *score, FILE *stream)
{
    const json_t *survivors = json_object_get(score, "survivors");
    size_t count = json_array_size(survivors);
    say_styled(
        stream, count == 0 ? STYLE_GOOD : STYLE_WARNING,
        "score: of %lld single faults, %lld are caught, %lld are equivalent, and %zu survive",
        json_get_integer(score, "faults"), json_get_integer(score, "caught"),
        json_get_integer(score, "equivalent"), count);
    for (size_t i = 0; i < MIN(count, SURVIVORS_SHOWN); i++)
        say_styled(stream, STYLE_PLAIN, "  %s", json_string_value(json_array_get(survivors, i)));
    if (count > SURVIVORS_SHOWN)
        say_styled(stream, STYLE_PLAIN, "  ... and %zu more, which --json lists",
                   count - SURVIVORS_SHOWN);
}
