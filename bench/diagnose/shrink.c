#include "diagnose/shrink.h"

#include "base/terminal.h"
#include "base/words.h"
#include "diagnose/reducer.h"
#include "diagnose/replan.h"
#include "plan/generate/budget.h"
#include "run/execute/generation.h"
#include "run/record/log_read.h"
#include "run/record/wording.h"
#include "run/step/preflight.h"

struct log_reader {
    const struct ledger *ledger;
    struct state_graph *graph;
    GArray *steps;        /* since the last initialisation */
    GPtrArray *histories; /* for each finding: those steps when it was first met, or NULL */
};

static void free_history(void *history)
{
    if (history)
        g_array_unref(history);
}

static void note_failure(struct log_reader *reader, const struct event *event)
{
    const struct ledger *ledger = reader->ledger;
    const GArray *steps = reader->steps;
    struct symptom symptom = symptom_of(ledger->sequence, event->step, &event->record.judgement);
    for (size_t i = 0; i < ledger->findings->len; i++) {
        if (!reader->histories->pdata[i] &&
            symptom_equal(&ledger_finding(ledger, i)->symptom, &symptom))
            reader->histories->pdata[i] = g_array_copy(reader->steps);
    }
    if (reader->graph && state_graph_covers(reader->graph, event->segment))
        state_graph_avoid_couple(
            reader->graph,
            steps->len < 2 ? POWER_UP_POSITION
                           : state_graph_position_after(
                                 reader->graph, g_array_index(steps, uint32_t, steps->len - 2)),
            event->step);
}

static void follow_event(void *context, const struct event *event)
{
    struct log_reader *reader = context;
    if (event->kind == EVENT_INITIALISED)
        g_array_set_size(reader->steps, 0);
    if (event->kind != EVENT_STEP || event->purpose == STEP_REPLAY)
        return;
    g_array_append_val(reader->steps, event->step);
    if (judgement_fails(&event->record.judgement, reader->ledger->timing.late_fails))
        note_failure(reader, event);
}

struct shrinker {
    const struct record *record;
    struct reproducer reproducer;
    struct state_graph *graph; /* these two may be NULL */
    struct search *search;
    struct sequence *result;
    FILE *messages;
    size_t unconfirmed;
};

static struct sequence *shorten(struct shrinker *shrinker, size_t finding, const GArray *history)
{
    const struct record *record = shrinker->record;
    struct sequence *shortest =
        shrinker->search && !diagnosis_of(record->diagnosis, finding)->blames_sequence
            ? replan_reduce(&shrinker->reproducer, shrinker->search, record, finding, history)
            : NULL;
    return shortest ? shortest
                    : reducer_reduce(&shrinker->reproducer, record->sequence, shrinker->graph,
                                     ledger_finding(record->ledger, finding), history);
}

static bool shrink_finding(struct shrinker *shrinker, size_t index, const GArray *history)
{
    const struct finding finding =
        diagnosis_finding(shrinker->record->diagnosis, shrinker->record->ledger, index);
    struct sequence *result = shrinker->result;
    struct error *error = shrinker->reproducer.error;
    g_autofree char *headline = wording_headline(shrinker->record->sequence, &finding);
    g_autofree char *name =
        g_strdup_printf("step-%u-finding-%u", finding.step + 1, result->segments->len + 1);
    g_autoptr(Sequence) shortest = shorten(shrinker, index, history);
    if (shrinker->reproducer.has_failed)
        return false;
    if (!shortest) {
        shrinker->unconfirmed++;
        say_styled(shrinker->messages, STYLE_WARNING, "%s: did not happen again, and is left out",
                   headline);
        return true;
    }
    say_styled(shrinker->messages, STYLE_PLAIN, "%s: confirmed in %zu step%s%s", headline,
               shortest->step_count, words_plural(shortest->step_count),
               shortest->step_count < history->len ? "" : "; it could not be shortened");
    g_ptr_array_add(result->comments, g_strdup_printf("%s reproduces %s", name, headline));
    bool is_copied = sequence_begin_segment(result, name, error);
    for (size_t i = 0; is_copied && i < shortest->step_count; i++) {
        /* The states of different findings were numbered apart. */
        struct step step = sequence_step(shortest, i);
        step.state = shrinker->search ? NO_TEXT : step.state;
        is_copied = reproducer_copy_step(shortest, i, &step, result, error);
    }
    return is_copied;
}

static bool names_are_alike(const struct names *a, const struct names *b)
{
    bool are_alike = names_count(a) == names_count(b);
    for (size_t i = 0; are_alike && i < names_count(a); i++)
        are_alike = g_str_equal(names_at(a, i), names_at(b, i));
    return are_alike;
}

/* NULL unless the run has a specification with just the sequence's signals. `signals` is filled. */
static struct search *search_for(const struct execution *run, struct signals *signals)
{
    const struct program *program = run->setup->specification;
    const struct sequence *sequence = run->record.sequence;
    struct generation_options options = generation_defaults();
    struct error ignored; /* the sequence's own states are then all there is to go by */
    if (!run->record.diagnosis ||
        !names_are_alike(program->signals.inputs, sequence->signals.inputs) ||
        !names_are_alike(program->signals.outputs, sequence->signals.outputs) ||
        !generation_fit_bench(&options, program, run->record.bench, signals, &ignored))
        return NULL;
    sequence_planned(sequence, PLANNED_SCAN, &options.scan);
    struct search_settings settings = budget_search_settings(program, &options);
    struct search *search = search_new(program, &settings, &ignored);
    if (search)
        search->plan->stage = "trial";
    return search;
}

static bool shrink_findings(struct shrinker *shrinker)
{
    const struct record *record = shrinker->record;
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GPtrArray) histories = g_ptr_array_new_with_free_func(free_history);
    g_ptr_array_set_size(histories, (int)record->ledger->findings->len);
    struct log_reader reader = {record->ledger, shrinker->graph, steps, histories};
    off_t size = 0;
    bool shrinking =
        log_read(record, (struct log_visitor){.event = follow_event, .context = &reader}, &size,
                 shrinker->reproducer.error);
    for (size_t i = 0; shrinking && i < histories->len; i++) {
        if (histories->pdata[i] && diagnosis_is_leader(record->diagnosis, i))
            shrinking = shrink_finding(shrinker, i, histories->pdata[i]);
    }
    return shrinking;
}

struct sequence *shrink_run(struct execution *run, FILE *messages, size_t *unconfirmed,
                            struct error *error)
{
    const struct record *record = &run->record;
    if (record->ledger->failure_count == 0) {
        error_set(error, ERROR_INPUT, "%s holds no failure, so there is nothing to shrink",
                  record->folder);
        return NULL;
    }
    if (record->ledger->plant) {
        error_set(error, ERROR_INPUT,
                  "%s was played in closed loop, which cannot be shrunk; 'plcbench analyze SPEC "
                  "--plant PLANT' gives a shortest story",
                  record->folder);
        return NULL;
    }
    if (!preflight_require_reset(record->bench, "shrinking", error) ||
        !rig_claim(run->setup->rig, error))
        return NULL;
    execution_diagnose(run);
    struct signals signals = {0};
    g_autoptr(StateGraph) graph = state_graph_new(record->sequence);
    g_autoptr(Sequence) result = sequence_new_for(&record->sequence->signals);
    struct shrinker shrinker = {record, {run->setup->rig, .error = error},
                                graph,  search_for(run, &signals),
                                result, .messages = messages};
    bool is_shrunk = shrink_findings(&shrinker);
    *unconfirmed = shrinker.unconfirmed;
    search_free(shrinker.search);
    signals_clear(&signals);
    return is_shrunk ? g_steal_pointer(&result) : NULL;
}
