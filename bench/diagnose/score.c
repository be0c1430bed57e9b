#include "diagnose/score.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "plan/prove/proofs.h"
#include "plan/simulate/fault_simulation.h"
#include "plan/simulate/recital.h"
#include "run/execute/dry_run.h"
#include "spec/faults/model.h"
#include "spec/faults/mutant.h"

#define MOST_WORK_ON_PROOFS UINT64_C(40000000000)
/* Of all the mutants together that the step loop itself plays. */
#define LONGEST_PLAYED (4 * HOUR)

enum {
    SURVIVORS_SHOWN = 30,
    STRETCHES_BETWEEN_REPORTS = 2000,
    PROOFS_BETWEEN_REPORTS = 256,
};

struct scorer {
    const struct program *program;
    struct dry_run dry_run;
    struct fault_simulation *simulation;
    GArray *open; /* uint32_t: the faults that are neither caught nor proved equivalent */
    struct score *score;
    struct error *error;
};

static void simulate(const struct scorer *scorer)
{
    size_t count = scorer->simulation->trace->stretches.count;
    for (size_t end = 0; end < count;) {
        terminal_activity("scoring: %u faults are left at step %zu of %zu", scorer->open->len,
                          end + 1, count);
        end = MIN(end + STRETCHES_BETWEEN_REPORTS, count);
        fault_simulation_run(scorer->simulation, scorer->open, end);
    }
    scorer->score->caught = scorer->score->faults - scorer->open->len;
}

static void prove(const struct scorer *scorer)
{
    const struct fault_simulation *simulation = scorer->simulation;
    g_autoptr(Proofs) proofs = proofs_new(simulation->layout, scorer->score->has_single_changes);
    g_autofree uint8_t *efforts = g_new0(uint8_t, simulation->faults->len + 1);
    g_autoptr(GArray) some = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    if (scorer->open->len > 0)
        proofs_learn(proofs, simulation->trace);
    for (enum proof_effort effort = PROOF_QUICK; effort <= PROOF_THOROUGH; effort++) {
        for (guint done = 0; done < scorer->open->len && proofs_work(proofs) < MOST_WORK_ON_PROOFS;
             done += PROOFS_BETWEEN_REPORTS) {
            terminal_activity("scoring: looking for a proof for fault %u of %u", done + 1,
                              scorer->open->len);
            g_array_append_vals(g_array_set_size(some, 0),
                                &g_array_index(scorer->open, uint32_t, done),
                                MIN(scorer->open->len - done, PROOFS_BETWEEN_REPORTS));
            proofs_try(proofs, simulation->faults, some, effort, efforts);
        }
        proofs_try(proofs, simulation->faults, scorer->open, PROOF_UNTRIED, efforts);
    }
    scorer->score->equivalent = scorer->score->faults - scorer->score->caught - scorer->open->len;
}

static bool play_on(const struct scorer *scorer, const struct fault *fault, bool *is_caught)
{
    g_autoptr(Mutant) mutant = mutant_new(scorer->program, fault);
    struct plc_stop stop = {0};
    struct dry_run dry_run = scorer->dry_run;
    dry_run.stop = &stop;
    g_autoptr(Ledger) ledger = dry_run_play(&dry_run, mutant, scorer->error);
    *is_caught = ledger && (ledger->failure_count > 0 || stop.check);
    return ledger != NULL;
}

/* The simulation claims only what is sure, so the step loop has the last word while there is time.
 */
static bool play_the_rest(const struct scorer *scorer)
{
    nanos each =
        timeline_duration(scorer->dry_run.sequence, 0, &scorer->dry_run.timing, &DEFAULT_RESET) +
        SECOND;
    for (size_t i = 0; i < scorer->open->len; i++) {
        const struct fault *fault = &g_array_index(scorer->simulation->faults, struct fault,
                                                   g_array_index(scorer->open, uint32_t, i));
        bool is_caught = false;
        terminal_activity("scoring: playing fault %zu of %u", i + 1, scorer->open->len);
        if ((nanos)i < LONGEST_PLAYED / each && !play_on(scorer, fault, &is_caught))
            return false;
        scorer->score->caught += is_caught;
        if (!is_caught)
            g_ptr_array_add(scorer->score->survivors, fault_describe(scorer->program, fault));
    }
    return true;
}

static bool changes_one_input_at_a_time(const struct sequence *sequence)
{
    for (size_t i = 0; i < sequence->segments->len; i++) {
        if (sequence_segment(sequence, i)->changes_several_inputs)
            return false;
    }
    return true;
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
    g_autoptr(FaultModel) model = fault_model_new(program, FAULTS_ALL);
    g_autoptr(Layout) layout = layout_new(program);
    g_autoptr(Trace) trace = trace_new(&program->signals, timing);
    g_autoptr(FaultSimulation) simulation =
        fault_simulation_new(layout, trace, model->faults, error);
    g_autoptr(GArray) open = simulation ? fault_simulation_list_all(simulation) : NULL;
    g_autoptr(Score) score = g_new(struct score, 1);
    *score = (struct score){.faults = model->faults->len,
                            .survivors = texts_new(),
                            .has_single_changes = changes_one_input_at_a_time(sequence)};
    struct scorer scorer = {
        program, {sequence, *timing, .fail_fast = true}, simulation, open, score, error};
    if (!simulation || !check_passes(&scorer))
        return NULL;
    recital_of_all(trace, sequence);
    if (trace->is_exhausted) {
        *error = trace->exhaustion;
        return NULL;
    }
    simulate(&scorer);
    prove(&scorer);
    return play_the_rest(&scorer) ? g_steal_pointer(&score) : NULL;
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
    if (score->has_single_changes && score->equivalent > 0)
        say_styled(stream, STYLE_PLAIN,
                   "  an equivalent fault changes no settled output, as long as inputs change one "
                   "at a time");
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
    json_put_boolean(object, "single_changes", score->has_single_changes);
    json_put(object, "survivors", json_texts(score->survivors));
    return object;
}
