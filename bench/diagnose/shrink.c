#include "diagnose/shrink.h"

#include "base/terminal.h"
#include "base/words.h"
#include "diagnose/reducer.h"
#include "run/record/log_read.h"
#include "run/record/wording.h"
#include "run/step/preflight.h"

struct follower {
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

static void note_failure(struct follower *follower, const struct event *event)
{
    const struct ledger *ledger = follower->ledger;
    const GArray *steps = follower->steps;
    struct symptom symptom = symptom_of(ledger->sequence, event->step, &event->record.judgement);
    for (size_t i = 0; i < ledger->findings->len; i++) {
        if (!follower->histories->pdata[i] &&
            symptom_equal(&ledger_finding(ledger, i)->symptom, &symptom))
            follower->histories->pdata[i] = g_array_copy(follower->steps);
    }
    if (follower->graph && state_graph_covers(follower->graph, event->segment))
        state_graph_avoid_couple(
            follower->graph,
            steps->len < 2 ? POWER_UP_POSITION
                           : state_graph_position_after(
                                 follower->graph, g_array_index(steps, uint32_t, steps->len - 2)),
            event->step);
}

static void follow_event(void *context, const struct event *event)
{
    struct follower *follower = context;
    if (event->kind == EVENT_INITIALISED)
        g_array_set_size(follower->steps, 0);
    if (event->kind != EVENT_STEP || event->purpose == STEP_REPLAY)
        return;
    g_array_append_val(follower->steps, event->step);
    if (judgement_fails(&event->record.judgement, follower->ledger->late_fails))
        note_failure(follower, event);
}

static bool shrink_finding(struct reducer *reducer, const struct finding *finding,
                           const GArray *history, struct sequence *result, FILE *messages,
                           size_t *unconfirmed)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree char *headline = wording_headline(reducer->sequence, finding);
    g_autofree char *name =
        g_strdup_printf("step-%u-finding-%u", finding->step + 1, result->segments->len + 1);
    if (!reducer_reduce(reducer, finding, history, steps))
        return false;
    if (steps->len == 0) {
        ++*unconfirmed;
        say_styled(messages, STYLE_WARNING, "%s: did not happen again, and is left out", headline);
        return true;
    }
    say_styled(messages, STYLE_PLAIN, "%s: confirmed in %u step%s", headline, steps->len,
               words_plural(steps->len));
    g_ptr_array_add(result->comments, g_strdup_printf("%s reproduces %s", name, headline));
    return sequence_begin_segment(result, name, reducer->error) &&
           reducer_copy_steps(reducer->sequence, steps, result, reducer->error);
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
    if (!preflight_require_reset(record->bench, "shrinking", error) ||
        !rig_claim(run->setup->rig, error))
        return NULL;
    g_autoptr(StateGraph) graph = state_graph_new(record->sequence);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GPtrArray) histories = g_ptr_array_new_with_free_func(free_history);
    g_autoptr(Sequence) result = sequence_new_for(&record->sequence->signals);
    g_ptr_array_set_size(histories, (int)record->ledger->findings->len);
    struct follower follower = {record->ledger, graph, steps, histories};
    struct reducer reducer = {
        .rig = run->setup->rig, .sequence = record->sequence, .graph = graph, .error = error};
    off_t size = 0;
    bool shrinking = log_read(
        record, (struct log_visitor){.event = follow_event, .context = &follower}, &size, error);
    for (size_t i = 0; shrinking && i < histories->len; i++) {
        if (histories->pdata[i])
            shrinking = shrink_finding(&reducer, ledger_finding(record->ledger, i),
                                       histories->pdata[i], result, messages, unconfirmed);
    }
    return shrinking ? g_steal_pointer(&result) : NULL;
}
