#include "diagnose/reducer.h"

#include "base/terminal.h"

enum {
    MOST_TRIALS = 150, /* for one finding */
    OTHER_PATHS_TRIED = 4,
};

struct attempt {
    struct reducer *reducer;
    const struct finding *finding;
    bool allows_several;
    GArray *best;
    unsigned trials;
    bool has_failed; /* the bench has */
};

struct outcome_of_trial {
    bool late_fails;
    bool has_failure;
    size_t step;
    struct judgement judgement;
};

static uint32_t step_at(const GArray *steps, size_t index)
{
    return g_array_index(steps, uint32_t, index);
}

bool reducer_copy_steps(const struct sequence *from, const GArray *steps, struct sequence *to,
                        struct error *error)
{
    for (size_t i = 0; i < steps->len; i++) {
        struct step step = sequence_step(from, step_at(steps, i));
        if (!sequence_intern(to, sequence_text(from, step.state), &step.state, error) ||
            !sequence_intern(to, sequence_text(from, step.note), &step.note, error) ||
            !sequence_append(to, &step, error))
            return false;
    }
    return true;
}

static bool watch_for_failure(void *context, const struct event *event,
                              struct error *error G_GNUC_UNUSED)
{
    struct outcome_of_trial *outcome = context;
    if (event->kind == EVENT_MANUAL_RESET)
        say_note("The inputs are set. Restart the PLC, then press Enter.");
    if (event->kind == EVENT_STEP &&
        judgement_fails(&event->record.judgement, outcome->late_fails)) {
        outcome->has_failure = true;
        outcome->step = event->step;
        outcome->judgement = event->record.judgement;
    }
    return true;
}

static bool play(struct reducer *reducer, const GArray *steps, struct outcome_of_trial *outcome)
{
    g_autoptr(Sequence) trial = sequence_new_for(&reducer->sequence->signals);
    if (!sequence_begin_segment(trial, "trial", reducer->error) ||
        !reducer_copy_steps(reducer->sequence, steps, trial, reducer->error))
        return false;
    struct ending ending;
    *outcome = (struct outcome_of_trial){.late_fails = rig_bench(reducer->rig)->timing.late_fails};
    terminal_activity("shrinking: trial %u, of %u steps", ++reducer->trials, steps->len);
    player_run(&(struct play_request){.rig = reducer->rig,
                                      .sequence = trial,
                                      .options.fail_fast = true,
                                      .sink = {watch_for_failure, outcome}},
               &ending);
    if (!ending.is_safe) {
        *reducer->error = ending.safe_problem;
        return error_prefix(reducer->error, UNSAFE_WARNING);
    }
    if (!ending.finished)
        *reducer->error = ending.cause;
    return ending.finished;
}

enum sighting {
    NOT_SEEN,
    SEEN,
    OTHER_FAULT
};

static uint32_t position_before(const struct attempt *attempt, const GArray *steps, size_t index)
{
    return index == 0
               ? POWER_UP_POSITION
               : state_graph_position_after(attempt->reducer->graph, step_at(steps, index - 1));
}

static bool is_mapped(const struct attempt *attempt)
{
    return attempt->reducer->graph &&
           state_graph_covers(attempt->reducer->graph, attempt->finding->segment);
}

/* Keeps the steps, up to the failing one, if they show the fault and are the fewest so far. */
static enum sighting try_steps(struct attempt *attempt, const GArray *steps)
{
    const struct sequence *sequence = attempt->reducer->sequence;
    struct outcome_of_trial outcome;
    attempt->trials++;
    attempt->has_failed = attempt->has_failed || !play(attempt->reducer, steps, &outcome);
    if (attempt->has_failed || !outcome.has_failure)
        return NOT_SEEN;
    struct symptom symptom = symptom_of(sequence, step_at(steps, outcome.step), &outcome.judgement);
    if (!symptom_equal(&symptom, &attempt->finding->symptom)) {
        if (is_mapped(attempt))
            state_graph_avoid_couple(attempt->reducer->graph,
                                     position_before(attempt, steps, outcome.step),
                                     step_at(steps, outcome.step));
        return OTHER_FAULT;
    }
    /* Cut short, a timed segment could end with a timer running, and so fail a correct PLC. */
    guint length = sequence_segment(sequence, attempt->finding->segment)->has_holds
                       ? steps->len
                       : (guint)outcome.step + 1;
    if (attempt->best->len == 0 || length < attempt->best->len)
        g_array_append_vals(g_array_set_size(attempt->best, 0), steps->data, length);
    return SEEN;
}

/*
 * Tries the steps with those from `from` up to `to` replaced by a shortest path, if that is
 * shorter.
 */
static bool try_shortcut(struct attempt *attempt, const GArray *steps, size_t from, size_t to)
{
    g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    enum sighting sighting = OTHER_FAULT;
    for (int i = 0;
         sighting == OTHER_FAULT && i < OTHER_PATHS_TRIED && attempt->trials < MOST_TRIALS; i++) {
        if (!state_graph_find_path(attempt->reducer->graph, position_before(attempt, steps, from),
                                   position_before(attempt, steps, to), attempt->allows_several,
                                   path) ||
            path->len >= to - from)
            return false;
        g_array_prepend_vals(path, steps->data, (guint)from);
        g_array_append_vals(path, &g_array_index(steps, uint32_t, to), steps->len - (guint)to);
        sighting = try_steps(attempt, path);
    }
    return sighting == SEEN;
}

/* The cause may lie some way before the failing step. Finds about how much of the end is needed. */
static void find_needed_end(struct attempt *attempt, const GArray *history)
{
    size_t too_few = 0;
    size_t enough = 1;
    for (; enough < history->len && !try_shortcut(attempt, history, 0, history->len - enough);
         enough *= 2)
        too_few = enough;
    if (enough >= history->len && try_steps(attempt, history) != SEEN)
        return;
    for (enough = MIN(enough, history->len); enough - too_few > 1;) {
        size_t middle = (too_few + enough) / 2;
        *(try_shortcut(attempt, history, 0, history->len - middle) ? &enough : &too_few) = middle;
    }
}

/* Long stretches first, since each success makes the rest cheaper. */
static bool shorten_somewhere(struct attempt *attempt)
{
    g_autoptr(GArray) steps = g_array_copy(attempt->best);
    size_t last = steps->len - 1;
    for (size_t length = last; length > 0; length -= MAX(length / 8, 1)) {
        for (size_t to = last;
             to >= length && attempt->trials < MOST_TRIALS && !attempt->has_failed;
             to -= MAX(length / 4, 1)) {
            if (try_shortcut(attempt, steps, to - length, to))
                return true;
        }
    }
    return false;
}

bool reducer_reduce(struct reducer *reducer, const struct finding *finding, const GArray *history,
                    GArray *shortest)
{
    const struct segment *segment = sequence_segment(reducer->sequence, finding->segment);
    struct attempt attempt = {reducer, finding, segment->changes_several_inputs, .best = shortest};
    if (is_mapped(&attempt)) {
        find_needed_end(&attempt, history);
        while (shortest->len > 0 && shorten_somewhere(&attempt))
            continue;
        return !attempt.has_failed;
    }
    g_autoptr(GArray) whole = g_array_copy((GArray *)history);
    for (uint32_t step = finding->step + 1; segment->has_holds && step < segment->end; step++)
        g_array_append_val(whole, step);
    try_steps(&attempt, whole);
    return !attempt.has_failed;
}
