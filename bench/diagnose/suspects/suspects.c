#include "diagnose/suspects/suspects.h"

#include "diagnose/suspects/causes.h"
#include "diagnose/suspects/evidence.h"

enum {
    MOST_INQUIRIES = 12,
    MOST_OUTPUTS_TRACED = 3, /* of one finding */
    MOST_FINDINGS_TRACED = 20,
};

struct diagnoser {
    const struct layout *layout;
    const struct history *history;
    struct diagnosis *diagnosis;
    bool *open; /* for each failure: it has no cause yet */
};

static bool check_direction(const struct program *specification, const struct sequence *sequence,
                            bool are_inputs, struct error *error)
{
    const struct names *names = are_inputs ? sequence->signals.inputs : sequence->signals.outputs;
    const struct names *known =
        are_inputs ? specification->signals.inputs : specification->signals.outputs;
    for (size_t i = 0; i < names_count(names); i++) {
        const char *name = names_at(names, i);
        bool is_number = signals_quantity(&sequence->signals, are_inputs, name) != NULL;
        if (names_find(known, name) < 0 ||
            is_number != (signals_quantity(&specification->signals, are_inputs, name) != NULL))
            return error_at(error, (struct place){.file = specification->path},
                            "there is no %s %s '%s', which %s has; give the specification that it "
                            "was written for",
                            is_number ? "numeric" : "Boolean", are_inputs ? "input" : "output",
                            name, sequence->path);
    }
    return true;
}

bool suspects_check_signals(const struct program *specification, const struct sequence *sequence,
                            struct error *error)
{
    return check_direction(specification, sequence, true, error) &&
           check_direction(specification, sequence, false, error);
}

static void close_finding(const struct diagnoser *diagnoser, size_t finding)
{
    for (size_t i = 0; i < diagnoser->history->failures->len; i++)
        diagnoser->open[i] &= history_failure(diagnoser->history, i)->finding != finding;
}

static bool explains_all_of(const struct diagnoser *diagnoser, const struct common_cause *cause,
                            size_t finding)
{
    for (size_t i = 0; i < diagnoser->history->failures->len; i++) {
        if (history_failure(diagnoser->history, i)->finding == finding && diagnoser->open[i] &&
            !cause->explained[i])
            return false;
    }
    return true;
}

static void name_suspects(const struct diagnoser *diagnoser, const struct common_cause *cause,
                          struct explanation *explanation)
{
    const struct program *program = diagnoser->layout->program;
    for (size_t i = 0; i < cause->faults->len; i++) {
        const struct fault *fault = &g_array_index(cause->faults, struct fault, i);
        struct rung rung = fault_rung(program, fault);
        g_autofree char *supposed = fault_as_if(program, fault);
        g_autofree char *change = g_strconcat("behaves as if ", supposed, NULL);
        struct suspect suspect = {evidence_cite(diagnoser->diagnosis, program, &rung),
                                  diagnosis_keep(diagnoser->diagnosis, change), *fault};
        g_array_append_val(explanation->suspects, suspect);
    }
}

/* A finding that the cause explains only in part keeps its place, since another fault may be behind
 * it too. */
static void adopt(const struct diagnoser *diagnoser, const struct common_cause *cause,
                  size_t leader)
{
    struct explanation *explanation = diagnosis_of(diagnoser->diagnosis, leader);
    name_suspects(diagnoser, cause, explanation);
    explanation->is_partial = cause->faults->len > 0 && !explains_all_of(diagnoser, cause, leader);
    close_finding(diagnoser, leader);
    for (size_t i = 0; i < diagnoser->history->failures->len; i++) {
        size_t finding = history_failure(diagnoser->history, i)->finding;
        if (!diagnoser->open[i] || !explains_all_of(diagnoser, cause, finding))
            continue;
        diagnosis_of(diagnoser->diagnosis, finding)->leader = leader;
        explanation->count += diagnosis_of(diagnoser->diagnosis, finding)->count;
        close_finding(diagnoser, finding);
    }
    for (size_t i = 0; i < diagnoser->history->failures->len; i++)
        diagnoser->open[i] &= !cause->explained[i];
}

static void trace_outputs_of(const struct diagnoser *diagnoser, const struct failure *failure,
                             struct batch *batch)
{
    struct explanation *explanation = diagnosis_of(diagnoser->diagnosis, failure->finding);
    struct bits wrong =
        trace_differing(diagnoser->history->trace, failure->expected, failure->observed);
    explanation->blames_sequence = history_replay(diagnoser->history, failure, batch);
    for (int traced = 0; traced < MOST_OUTPUTS_TRACED && bits_any(wrong); traced++)
        evidence_gather(diagnoser->diagnosis, batch, bits_take_lowest(&wrong),
                        explanation->evidence);
}

static size_t count_unexplained(const struct diagnoser *diagnoser, const struct common_cause *cause)
{
    size_t count = 0;
    for (size_t i = 0; i < diagnoser->history->failures->len; i++)
        count += diagnoser->open[i] && !cause->explained[i];
    return count;
}

/* A faulty program may run a timer from power-up, and nobody knows just when that was. */
static struct common_cause *find_cause_at_any_age(const struct diagnoser *diagnoser, size_t failure,
                                                  struct error *error)
{
    static const nanos AGES_IN_MS[] = {50, 1, 25, 75, 100, 125};
    const struct history *history = diagnoser->history;
    size_t ages = diagnoser->layout->program->timers->len > 0 ? G_N_ELEMENTS(AGES_IN_MS) : 1;
    g_autoptr(CommonCause) best = NULL;
    for (size_t i = 0; i < ages && (!best || count_unexplained(diagnoser, best) > 0); i++) {
        history->trace->age = AGES_IN_MS[i] * MILLISECOND;
        g_autoptr(CommonCause) cause =
            cause_find(diagnoser->layout, history, failure, diagnoser->open, error);
        if (!cause)
            return NULL;
        if (best && count_unexplained(diagnoser, cause) >= count_unexplained(diagnoser, best))
            continue;
        cause_free(best);
        best = g_steal_pointer(&cause);
    }
    return g_steal_pointer(&best);
}

static bool diagnose(const struct diagnoser *diagnoser, struct error *error)
{
    const struct history *history = diagnoser->history;
    g_autoptr(Batch) batch = batch_new(diagnoser->layout);
    for (size_t i = 0, traced = 0; i < history->failures->len && traced < MOST_FINDINGS_TRACED;
         i++) {
        const struct failure *failure = history_failure(history, i);
        if (!diagnoser->open[i])
            continue;
        trace_outputs_of(diagnoser, failure, batch);
        if (traced++ >= MOST_INQUIRIES ||
            diagnosis_of(diagnoser->diagnosis, failure->finding)->blames_sequence) {
            close_finding(diagnoser, failure->finding);
            continue;
        }
        g_autoptr(CommonCause) cause = find_cause_at_any_age(diagnoser, i, error);
        if (!cause)
            return false;
        adopt(diagnoser, cause, failure->finding);
    }
    return true;
}

struct diagnosis *suspects_find(const struct record *record, const struct program *specification,
                                struct error *error)
{
    g_autoptr(History) history = history_read(record, specification, error);
    if (!history)
        return NULL;
    g_autoptr(Layout) layout = layout_new(specification);
    g_autoptr(Diagnosis) diagnosis = diagnosis_new(record->ledger);
    g_autofree bool *open = g_new(bool, history->failures->len + 1);
    for (size_t i = 0; i < history->failures->len; i++)
        open[i] = true;
    return diagnose(&(struct diagnoser){layout, history, diagnosis, open}, error)
               ? g_steal_pointer(&diagnosis)
               : NULL;
}
