#include "diagnose/suspects/causes.h"

#include "base/terminal.h"
#include "diagnose/suspects/candidates.h"
#include "plan/simulate/fault_simulation.h"

enum {
    MOST_RUNGS_NAMED = 10
};

struct inquiry {
    const struct history *history;
    struct fault_simulation *simulation;
    struct batch *batch;
    const struct failure *first; /* that is inquired into */
};

/* A rung, and the faults in it that explain what was seen. */
struct ranked_rung {
    struct rung rung;
    double weight;
    uint32_t best;
};

static const struct fault *fault_numbered(const struct inquiry *inquiry, uint32_t number)
{
    return &g_array_index(inquiry->simulation->faults, struct fault, number);
}

static uint64_t lanes_explaining(const struct inquiry *inquiry, const struct failure *failure,
                                 const uint32_t *numbers, size_t count)
{
    struct follower follower = {.batch = inquiry->batch, .trace = inquiry->history->trace};
    struct lane_fault faults[LANES];
    uint64_t *rows[LANES];
    for (size_t lane = 0; lane < count; lane++) {
        faults[lane] =
            (struct lane_fault){fault_numbered(inquiry, numbers[lane]), UINT64_C(1) << lane};
        rows[lane] = fault_simulation_row(inquiry->simulation, numbers[lane]);
    }
    batch_set_faults(inquiry->batch, faults, count);
    follower_load(&follower, rows, count);
    return history_lanes_alike(failure, &follower);
}

/* A new list: those of the listed faults that pass the steps before a failure, and then fail as the
 * PLC did. */
static GArray *those_explaining(const struct inquiry *inquiry, const struct failure *failure,
                                const GArray *listed)
{
    g_autoptr(GArray) passing = g_array_copy((GArray *)listed);
    GArray *explaining = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    fault_simulation_skip_to(inquiry->simulation, passing, failure->start);
    fault_simulation_run(inquiry->simulation, passing, failure->stretch);
    for (size_t done = 0; done < passing->len; done += LANES) {
        const uint32_t *numbers = &g_array_index(passing, uint32_t, done);
        for (uint64_t lanes =
                 lanes_explaining(inquiry, failure, numbers, MIN(passing->len - done, LANES));
             lanes != 0; lanes &= lanes - 1)
            g_array_append_val(explaining, numbers[lowest_bit(lanes)]);
    }
    return explaining;
}

/* Leaves in the list those that explain the most failures. */
static void keep_the_widest(const struct inquiry *inquiry, GArray *listed, const bool *open)
{
    g_autofree uint32_t *counts = g_new0(uint32_t, inquiry->simulation->faults->len + 1);
    uint32_t most = 0;
    for (size_t i = 0; i < inquiry->history->failures->len; i++) {
        g_autoptr(GArray) explaining =
            open[i] ? those_explaining(inquiry, history_failure(inquiry->history, i), listed)
                    : NULL;
        for (size_t j = 0; explaining && j < explaining->len; j++) {
            uint32_t count = ++counts[g_array_index(explaining, uint32_t, j)];
            most = MAX(most, count);
        }
    }
    guint kept = 0;
    for (size_t i = 0; i < listed->len; i++) {
        if (counts[g_array_index(listed, uint32_t, i)] == most)
            g_array_index(listed, uint32_t, kept++) = g_array_index(listed, uint32_t, i);
    }
    g_array_set_size(listed, kept);
}

static int by_weight(const void *first, const void *second)
{
    double a = ((const struct ranked_rung *)first)->weight;
    double b = ((const struct ranked_rung *)second)->weight;
    return (a < b) - (a > b);
}

/* A rung is as likely as all its faults together. */
static GArray *rank_rungs(const struct inquiry *inquiry, const GArray *listed)
{
    g_autofree double *weights = candidates_weigh(inquiry->simulation->faults, inquiry->first);
    GArray *rungs = g_array_new(FALSE, FALSE, sizeof(struct ranked_rung));
    for (size_t i = 0; i < listed->len; i++) {
        uint32_t number = g_array_index(listed, uint32_t, i);
        struct rung rung =
            fault_rung(inquiry->batch->layout->program, fault_numbered(inquiry, number));
        size_t index = 0;
        while (index < rungs->len &&
               (g_array_index(rungs, struct ranked_rung, index).rung.name != rung.name ||
                g_array_index(rungs, struct ranked_rung, index).rung.place.line != rung.place.line))
            index++;
        if (index == rungs->len)
            g_array_append_vals(rungs, &(struct ranked_rung){rung, 0, number}, 1);
        struct ranked_rung *ranked = &g_array_index(rungs, struct ranked_rung, index);
        ranked->weight += weights[number];
        ranked->best = weights[number] > weights[ranked->best] ? number : ranked->best;
    }
    g_array_sort(rungs, by_weight);
    return rungs;
}

static void name_faults(const struct inquiry *inquiry, const GArray *listed, const bool *open,
                        struct common_cause *cause)
{
    g_autoptr(GArray) rungs = rank_rungs(inquiry, listed);
    g_autoptr(GArray) best = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t i = 0; i < MIN(rungs->len, MOST_RUNGS_NAMED); i++)
        g_array_append_vals(
            cause->faults,
            fault_numbered(inquiry, g_array_index(rungs, struct ranked_rung, i).best), 1);
    if (rungs->len > 0)
        g_array_append_val(best, g_array_index(rungs, struct ranked_rung, 0).best);
    for (size_t i = 0; i < inquiry->history->failures->len; i++) {
        g_autoptr(GArray) explaining =
            open[i] ? those_explaining(inquiry, history_failure(inquiry->history, i), best) : NULL;
        cause->explained[i] = explaining && explaining->len > 0;
    }
}

struct common_cause *cause_find(const struct layout *layout, const struct history *history,
                                size_t failure, const bool *open, struct error *error)
{
    g_autoptr(Batch) batch = batch_new(layout);
    history_replay(history, history_failure(history, failure), batch);
    g_autoptr(GArray) faults = candidates_list(history, history_failure(history, failure), batch);
    g_autoptr(FaultSimulation) simulation =
        fault_simulation_new(layout, history->trace, faults, error);
    if (!simulation)
        return NULL;
    struct inquiry inquiry = {history, simulation, batch, history_failure(history, failure)};
    terminal_activity("diagnosing: %u faults are tried on failure %zu of %u", faults->len,
                      failure + 1, history->failures->len);
    g_autoptr(GArray) all = fault_simulation_list_all(simulation);
    g_autoptr(GArray) listed = those_explaining(&inquiry, history_failure(history, failure), all);
    fault_simulation_skip_to(simulation, listed, 0);
    fault_simulation_run(simulation, listed, history->trace->stretches.count);
    keep_the_widest(&inquiry, listed, open);

    struct common_cause *cause = g_new(struct common_cause, 1);
    *cause = (struct common_cause){g_array_new(FALSE, FALSE, sizeof(struct fault)),
                                   g_new0(bool, history->failures->len)};
    name_faults(&inquiry, listed, open, cause);
    return cause;
}

void cause_free(struct common_cause *cause)
{
    if (!cause)
        return;
    g_array_unref(cause->faults);
    g_free(cause->explained);
    g_free(cause);
}
