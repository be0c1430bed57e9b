#include "run/execute/generation.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "plan/generate/generate.h"
#include "run/execute/dry_run.h"
#include "spec/plant/read.h"
#include "spec/simulator.h"

/* Beyond these, a rehearsal would take several times as long as the planning. */
#define LONGEST_REHEARSED (30 * MINUTE)
enum {
    MOST_STEPS_REHEARSED = 10000
};

static bool check_direction(const struct program *program, const struct bench *bench,
                            bool are_inputs, struct error *error)
{
    const struct names *own = are_inputs ? program->signals.inputs : program->signals.outputs;
    const char *kind = are_inputs ? "input" : "output";
    struct place place = {.file = bench->path};
    for (size_t i = 0; i < names_count(own); i++) {
        const char *name = names_at(own, i);
        bool is_number = signals_quantity(&program->signals, are_inputs, name) != NULL;
        if (names_find(are_inputs ? bench->signals.inputs : bench->signals.outputs, name) < 0)
            return error_at(error, place, "there is no %s '%s', which %s has; add it", kind, name,
                            program->path);
        if (is_number != (signals_quantity(&bench->signals, are_inputs, name) != NULL))
            return error_at(error, place, "the %s '%s' is %s in %s; make it one here too", kind,
                            name, is_number ? "a number" : "a Boolean", program->path);
    }
    return true;
}

bool generation_check_signals(const struct program *program, const struct bench *bench,
                              struct error *error)
{
    return check_direction(program, bench, true, error) &&
           check_direction(program, bench, false, error);
}

static void take_quantities(struct quantities *own, const struct names *names,
                            const struct signals *bench, bool are_inputs)
{
    for (size_t i = 0; i < own->count; i++) {
        const struct quantity *wired =
            signals_quantity(bench, are_inputs, names_at(names, own->of[i].signal));
        size_t signal = own->of[i].signal;
        own->of[i] = wired ? *wired : own->of[i];
        own->of[i].signal = signal;
    }
}

bool generation_fit_bench(struct generation_options *options, const struct program *program,
                          const struct bench *bench, struct signals *signals, struct error *error)
{
    struct values safe = bench_safe_inputs(bench);
    if (!check_direction(program, bench, true, error))
        return false;
    *signals = signals_copy(&program->signals);
    take_quantities(&signals->numeric_inputs, signals->inputs, &bench->signals, true);
    take_quantities(&signals->numeric_outputs, signals->outputs, &bench->signals, false);
    options->signals = signals;
    options->timing = bench->timing;
    generation_fit_reset(options, &bench->reset);
    options->rest = signals_translate_inputs(&safe, &bench->signals, signals);
    return true;
}

/* Timers and numbers are planned by reasoning. The step loop itself gives a second opinion. */
static bool rehearse(const struct program *program, const struct sequence *sequence,
                     const struct generation_options *options, struct error *error)
{
    /* A plan for a faster PLC than the simulated one need not pass on it. */
    if ((program->timers->len == 0 && options->budget == 0) || options->scan < DEFAULT_SCAN_TIME ||
        sequence->step_count > MOST_STEPS_REHEARSED ||
        generation_duration(sequence, options) > LONGEST_REHEARSED)
        return true;
    struct dry_run dry_run = {sequence, options->timing, .fail_fast = true};
    g_autoptr(Ledger) ledger = dry_run_play(&dry_run, program, error);
    if (!ledger || ledger->findings->len == 0)
        return ledger != NULL;
    return error_at(error, (struct place){.file = program->path},
                    "step %u of its sequence would not pass on the specification itself, so none "
                    "is written; allow more time with --timing settle=TIME",
                    ledger_finding(ledger, 0)->step + 1);
}

static bool name_source(struct sequence *sequence, const char *role, const struct source *source,
                        struct error *error)
{
    g_autofree char *file = g_path_get_basename(source->path);
    g_autofree char *name = terminal_escape(file);
    struct digest digest;
    if (!source_digest(source, &digest, error))
        return false;
    texts_add(sequence->comments, "%s: %s (SHA-256 %s)", role, name, digest.text);
    return true;
}

struct sequence *generation_carry_out(const struct program *program, const struct source *source,
                                      const struct source *plant_source,
                                      const struct generation_options *options,
                                      struct generation_facts *facts, struct error *error)
{
    const struct signals *signals = options->signals ? options->signals : &program->signals;
    g_autoptr(Plant) plant =
        plant_source ? plant_read(plant_source, signals, program->path, error) : NULL;
    struct generation_options whole = *options;
    whole.plant = plant;
    g_autoptr(Sequence) sequence =
        plant || !plant_source ? generate(program, &whole, facts, error) : NULL;
    if (!sequence || !name_source(sequence, "source", source, error) ||
        (plant && !name_source(sequence, "plant", plant_source, error)))
        return NULL;
    if (plant)
        texts_merge(facts->warnings, plant->motion->notices);
    g_ptr_array_extend_and_steal(sequence->comments,
                                 generate_describe(program, &whole, facts, sequence));
    return rehearse(program, sequence, options, error) ? g_steal_pointer(&sequence) : NULL;
}
