#include "run/record/warnings.h"

#include "base/texts.h"
#include "base/words.h"
#include "drivers/driver_type.h"
#include "run/record/plant_result.h"
#include "run/record/wording.h"

char *warning_of_pace(const struct pace *pace, const struct timing *timing)
{
    if (pace->period <= timing->period)
        return NULL;
    return g_strdup_printf("a period of %s cannot be met: a write takes %s, a read %s, and "
                           "a whole step %s; the period will be %s",
                           duration_exact(timing->period).text, duration_rounded(pace->write).text,
                           duration_rounded(pace->read).text, duration_rounded(pace->step).text,
                           duration_exact(pace->period).text);
}

static void warn_of_early_move(const struct sequence *sequence, size_t output,
                               const struct early_move *move, GPtrArray *warnings)
{
    struct step step = sequence_step(sequence, move->first_step);
    g_autofree char *next =
        wording_expected(sequence, MIN(move->first_step + 1, sequence->step_count - 1), output);
    texts_add(
        warnings,
        "'%s' moved early to what the next step expects, in %zu step%s: first in step %u (line "
        "%u), to %s after %s; if a timer does that, give the step a hold",
        names_at(sequence->signals.outputs, output), move->count, words_plural(move->count),
        move->first_step + 1, step.line, next, duration_rounded(move->first_at).text);
}

static void warn_of_excursion(const struct sequence *sequence, const struct quantity *quantity,
                              const struct excursion *excursion, GPtrArray *warnings)
{
    texts_add(warnings,
              "'%s' was outside its range of %s to %s in %zu step%s, and passed since the band has "
              "an open end: first in step %u (line %u), at %s; to make that a failure, write both "
              "ends",
              names_at(sequence->signals.outputs, quantity->signal),
              number_typed(quantity->range.low).text, number_typed(quantity->range.high).text,
              excursion->count, words_plural(excursion->count), excursion->first_step + 1,
              sequence_step(sequence, excursion->first_step).line,
              quantity_text(quantity, excursion->first_value).text);
}

static void warn_of_glitches(const struct ledger *ledger, GPtrArray *warnings)
{
    const struct observations *seen = &ledger->observations;
    size_t count = seen->glitches->len + seen->glitches_omitted;
    g_autofree char *names = names_join(ledger->sequence->signals.outputs, seen->glitching);
    g_autofree char *first = wording_glitch(ledger->sequence, observations_glitch(seen, 0));
    texts_add(warnings, "glitches in %zu step%s, on %s; the first is at %s", count,
              words_plural(count), names, first);
}

static const char *advice_for_retries(const struct bench *bench)
{
    for (size_t i = 0; i < bench->devices->len; i++) {
        if (bench_device(bench, i)->type->advice_for_retries)
            return bench_device(bench, i)->type->advice_for_retries;
    }
    return "check the link";
}

static void warn_of_retries(const struct ledger *ledger, const struct bench *bench,
                            GPtrArray *warnings)
{
    enum {
        FEW_RETRIES = 5,
        STEPS_FOR_EACH_RETRY = 100, /* on a link that is sound */
    };
    if (ledger->retries >= FEW_RETRIES &&
        ledger->retries >= ledger->steps_run / STEPS_FOR_EACH_RETRY)
        texts_add(warnings, "many retries: %zu requests had to be sent again in %zu step%s; %s",
                  ledger->retries, ledger->steps_run, words_plural(ledger->steps_run),
                  advice_for_retries(bench));
}

void warnings_of_steps(const struct record *record, GPtrArray *warnings)
{
    const struct ledger *ledger = record->ledger;
    const struct observations *seen = &ledger->observations;
    for (size_t i = 0; i < sequence_output_count(ledger->sequence); i++) {
        if (seen->early_moves[i].count > 0)
            warn_of_early_move(ledger->sequence, i, &seen->early_moves[i], warnings);
    }
    if (ledger->pauses_among_timers > 0)
        texts_add(warnings,
                  "it was paused or played step by step, so any timer that ran across steps had "
                  "more time than the sequence gives it");
    const struct quantities *numeric = &ledger->sequence->signals.numeric_outputs;
    for (size_t i = 0; i < numeric->count; i++) {
        if (seen->excursions[i].count > 0)
            warn_of_excursion(ledger->sequence, &numeric->of[i], &seen->excursions[i], warnings);
    }
    if (seen->glitches->len > 0)
        warn_of_glitches(ledger, warnings);
    warn_of_retries(ledger, record->bench, warnings);
    plant_result_warn(ledger, warnings);
}

void warnings_of_run(const struct record *record, GPtrArray *warnings)
{
    char *pace = warning_of_pace(&record->ledger->pace, &record->bench->timing);
    if (pace)
        g_ptr_array_add(warnings, pace);
    for (enum remark remark = REMARK_NONE + 1; remark < REMARK_COUNT; remark++) {
        if (record->bench->reset.kind != RESET_NONE &&
            ledger_doubted_a_start(record->ledger, remark))
            texts_add(warnings, "at a reset: %s", remark_explanation(remark));
    }
    warnings_of_steps(record, warnings);
}
