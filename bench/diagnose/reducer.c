#include "diagnose/reducer.h"

#include "sequence/step_numbers.h"

enum {
    MOST_TRIALS = 150, /* for one finding */
    OTHER_PATHS_TRIED = 4,
};

struct attempt {
    struct reproducer *reproducer;
    const struct sequence *sequence;
    struct state_graph *graph;
    const struct finding *finding;
    bool allows_several;
    GArray *best;
    unsigned trials;
};

static uint32_t step_at(const GArray *steps, size_t index)
{
    return g_array_index(steps, uint32_t, index);
}

/*
 * The steps that keep the last one's inputs belong with it. A segment's last step is watched for
 * longer, in which a timer could expire and fail a correct PLC; so one is added that checks
 * nothing.
 */
static bool add_timed_ending(const struct sequence *from, size_t last, struct sequence *to,
                             struct error *error)
{
    size_t end = sequence_segment(from, sequence_segment_of(from, last))->end;
    for (; last + 1 < end && !bits_any(step_changed_inputs(from, last, last + 1)); last++) {
        if (!reproducer_copy_step(from, last + 1, NULL, to, error))
            return false;
    }
    struct step unchecked = {.inputs = sequence_step(from, last).inputs};
    return last + 1 == end || reproducer_copy_step(from, last, &unchecked, to, error);
}

static struct sequence *sequence_of(const struct attempt *attempt, const GArray *steps)
{
    const struct sequence *from = attempt->sequence;
    struct error *error = attempt->reproducer->error;
    g_autoptr(Sequence) trial = sequence_new_for(&from->signals);
    bool is_made = sequence_begin_segment(trial, "trial", error);
    for (size_t i = 0; is_made && i < steps->len; i++)
        is_made = reproducer_copy_step(from, step_at(steps, i), NULL, trial, error);
    if (is_made && sequence_segment(from, attempt->finding->segment)->has_holds)
        is_made = add_timed_ending(from, step_at(steps, steps->len - 1), trial, error);
    attempt->reproducer->has_failed |= !is_made;
    return is_made ? g_steal_pointer(&trial) : NULL;
}

enum sighting {
    NOT_SEEN,
    SEEN,
    OTHER_FAULT
};

static uint32_t position_before(const struct attempt *attempt, const GArray *steps, size_t index)
{
    return index == 0 ? POWER_UP_POSITION
                      : state_graph_position_after(attempt->graph, step_at(steps, index - 1));
}

static bool is_mapped(const struct attempt *attempt)
{
    return attempt->graph && state_graph_covers(attempt->graph, attempt->finding->segment);
}

/* Keeps the steps, up to the failing one, if they show the fault and are the fewest so far. */
static enum sighting try_steps(struct attempt *attempt, const GArray *steps)
{
    g_autoptr(Sequence) trial = sequence_of(attempt, steps);
    struct first_failure outcome;
    attempt->trials++;
    if (!trial || !reproducer_sees_failure(attempt->reproducer, trial, &outcome) ||
        outcome.step >= steps->len)
        return NOT_SEEN;
    struct symptom symptom =
        symptom_of(attempt->sequence, step_at(steps, outcome.step), &outcome.judgement);
    if (!symptom_equal(&symptom, &attempt->finding->symptom)) {
        if (is_mapped(attempt))
            state_graph_avoid_couple(attempt->graph, position_before(attempt, steps, outcome.step),
                                     step_at(steps, outcome.step));
        return OTHER_FAULT;
    }
    guint length = (guint)outcome.step + 1;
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
    while (position_before(attempt, steps, from) == NO_POSITION)
        from--;
    while (position_before(attempt, steps, to) == NO_POSITION)
        to--;
    for (int i = 0;
         sighting == OTHER_FAULT && i < OTHER_PATHS_TRIED && attempt->trials < MOST_TRIALS; i++) {
        if (!state_graph_find_path(attempt->graph, position_before(attempt, steps, from),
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
             to >= length && attempt->trials < MOST_TRIALS && !attempt->reproducer->has_failed;
             to -= MAX(length / 4, 1)) {
            if (try_shortcut(attempt, steps, to - length, to))
                return true;
        }
    }
    return false;
}

struct sequence *reducer_reduce(struct reproducer *reproducer, const struct sequence *sequence,
                                struct state_graph *graph, const struct finding *finding,
                                const GArray *history)
{
    g_autoptr(GArray) shortest = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    struct attempt attempt = {reproducer,
                              sequence,
                              graph,
                              finding,
                              sequence_segment(sequence, finding->segment)->changes_several_inputs,
                              .best = shortest};
    if (is_mapped(&attempt)) {
        find_needed_end(&attempt, history);
        while (shortest->len > 0 && shorten_somewhere(&attempt))
            continue;
    } else {
        try_steps(&attempt, history);
    }
    return shortest->len > 0 ? sequence_of(&attempt, shortest) : NULL;
}
