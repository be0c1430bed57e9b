#include "diagnose/score.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "diagnose/dry_run.h"
#include "plan/states/equivalence.h"
#include "spec/booleans.h"
#include "spec/mutants.h"
#include "spec/parts.h"

enum {
    MOST_COUPLES_COMPARED = 1 << 21,
    SURVIVORS_SHOWN = 30,
};

struct scorer {
    const struct program *program;
    struct dry_run dry_run;
    struct score *score;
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
    struct dry_run dry_run = scorer->dry_run;
    dry_run.first_segment = first_segment;
    g_autoptr(Ledger) ledger = dry_run_play(&dry_run, mutant, scorer->error);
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
    scorer->score->caught += caught;
    if (!caught)
        g_ptr_array_add(scorer->score->survivors, fault_describe(scorer->program, &fault));
    return true;
}

static bool score_part(const struct scorer *scorer, const struct part *part)
{
    struct error too_wide;
    g_autoptr(GArray) faults = faults_list(part->program);
    g_autoptr(Model) reference =
        machine_check_width(part->program, &too_wide) ? model_new(part->program) : NULL;
    size_t first_segment = first_segment_for(scorer->dry_run.sequence, part->program);
    scorer->score->faults += faults->len;
    for (size_t i = 0; i < faults->len; i++) {
        struct fault fault = g_array_index(faults, struct fault, i);
        terminal_activity("scoring: fault %zu of %u in the part of %s", i + 1, faults->len,
                          names_at(part->program->signals.outputs, 0));
        if (reference && is_equivalent(reference, &fault))
            scorer->score->equivalent++;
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
    g_autoptr(Ledger) ledger = dry_run_play(&scorer->dry_run, scorer->program, scorer->error);
    if (!ledger || ledger->findings->len == 0)
        return ledger != NULL;
    return error_at(
        scorer->error, (struct place){.file = scorer->program->path},
        "step %u does not pass on the specification itself, so there is nothing to score; "
        "mend it, or allow more time with --timing settle=TIME",
        ledger_finding(ledger, 0)->step + 1);
}

struct score *score_sequence(const struct program *program, const struct sequence *sequence,
                             const struct timing *timing, struct error *error)
{
    bool has_numbers = program_has_numbers(program);
    g_autoptr(Program) in_bits = has_numbers ? program_as_booleans(program, error) : NULL;
    if (in_bits && signals_have_numbers(&sequence->signals))
        error_format_at(error, (struct place){.file = sequence->path},
                        "only a Boolean sequence can be scored; remove its numeric columns");
    if (has_numbers && (!in_bits || signals_have_numbers(&sequence->signals)))
        return NULL;
    program = has_numbers ? in_bits : program;
    g_autoptr(GPtrArray) parts = parts_find(program, false);
    size_t hidden = count_hidden_faults(program, parts);
    g_autoptr(Score) score = g_new(struct score, 1);
    *score = (struct score){.faults = hidden, .equivalent = hidden, .survivors = texts_new()};
    struct scorer scorer = {.program = program,
                            .dry_run = {sequence, *timing, .fail_fast = true},
                            .score = score,
                            .error = error};
    bool scored = check_passes(&scorer);
    for (size_t i = 0; scored && i < parts->len; i++)
        scored = score_part(&scorer, parts_at(parts, i));
    return scored ? g_steal_pointer(&score) : NULL;
}

void score_free(struct score *score)
{
    if (!score)
        return;
    g_ptr_array_unref(score->survivors);
    g_free(score);
}

void score_print(const struct score *score, FILE *stream)
{
    size_t count = score->survivors->len;
    say_styled(stream, count == 0 ? STYLE_GOOD : STYLE_WARNING,
               "score: of %zu single faults, %zu are caught, %zu are equivalent, and %zu survive",
               score->faults, score->caught, score->equivalent, count);
    for (size_t i = 0; i < MIN(count, SURVIVORS_SHOWN); i++)
        say_styled(stream, STYLE_PLAIN, "  %s", texts_at(score->survivors, i));
    if (count > SURVIVORS_SHOWN)
        say_styled(stream, STYLE_PLAIN, "  ... and %zu more, which --json lists",
                   count - SURVIVORS_SHOWN);
}

json_t *score_json(const struct score *score)
{
    if (!score)
        return json_null();
    json_t *object = json_object();
    json_put_count(object, "faults", score->faults);
    json_put_count(object, "caught", score->caught);
    json_put_count(object, "equivalent", score->equivalent);
    json_put(object, "survivors", json_texts(score->survivors));
    return object;
}
