#include "plan/simulate/fault_simulation.h"

#include "base/memory.h"

/* Between these, the survivors are packed into fewer batches. Most faults are caught early. */
enum {
    FIRST_LEG = 32,
    LONGEST_LEG = 2048,
};

/* Survivors that are next to each other in the list, and have got equally far. */
struct group {
    const uint32_t *faults;
    size_t count;
    uint64_t work;
};

struct leg {
    struct fault_simulation *simulation;
    GArray *groups;
    size_t end;
};

struct fault_simulation *fault_simulation_new(const struct layout *layout,
                                              const struct trace *trace, const GArray *faults,
                                              struct error *error)
{
    uint64_t *rows = memory_take(faults->len + 1, follower_row_words(layout) * sizeof *rows, error);
    if (!rows)
        return NULL;
    struct fault_simulation *simulation = g_new(struct fault_simulation, 1);
    *simulation = (struct fault_simulation){layout,
                                            trace,
                                            faults,
                                            g_new(uint32_t, faults->len + 1),
                                            .followed = g_new0(uint32_t, faults->len + 1),
                                            .rows = rows};
    for (size_t i = 0; i < faults->len; i++)
        simulation->caught_at[i] = NOT_CAUGHT;
    return simulation;
}

void fault_simulation_free(struct fault_simulation *simulation)
{
    if (!simulation)
        return;
    for (size_t i = 0; i < MOST_WORKERS; i++)
        batch_free(simulation->batches[i]);
    g_free(simulation->caught_at);
    g_free(simulation->followed);
    g_free(simulation->rows);
    g_free(simulation);
}

GArray *fault_simulation_list_all(const struct fault_simulation *simulation)
{
    GArray *all = g_array_sized_new(FALSE, FALSE, sizeof(uint32_t), simulation->faults->len);
    for (uint32_t fault = 0; fault < simulation->faults->len; fault++)
        g_array_append_val(all, fault);
    return all;
}

uint64_t *fault_simulation_row(const struct fault_simulation *simulation, uint32_t fault)
{
    return simulation->rows + fault * follower_row_words(simulation->layout);
}

static void run_group(void *context, size_t job, size_t worker)
{
    const struct leg *leg = context;
    struct fault_simulation *simulation = leg->simulation;
    struct group *group = &g_array_index(leg->groups, struct group, job);
    struct lane_fault faults[LANES];
    uint64_t *rows[LANES];
    for (size_t lane = 0; lane < group->count; lane++) {
        faults[lane] = (struct lane_fault){
            &g_array_index(simulation->faults, struct fault, group->faults[lane]), UINT64_C(1)
                                                                                       << lane};
        rows[lane] = fault_simulation_row(simulation, group->faults[lane]);
    }
    if (!simulation->batches[worker])
        simulation->batches[worker] = batch_new(simulation->layout);
    struct follower follower = {.batch = simulation->batches[worker], .trace = simulation->trace};
    follower.batch->work = 0;
    batch_set_faults(follower.batch, faults, group->count);
    follower_load(&follower, rows, group->count);
    for (size_t at = simulation->followed[group->faults[0]]; at < leg->end && follower.wanted;
         at++) {
        uint64_t caught = follower_follow(&follower, trace_stretch(simulation->trace, at));
        for (; caught != 0; caught &= caught - 1)
            simulation->caught_at[group->faults[lowest_bit(caught)]] = (uint32_t)at;
    }
    follower_save(&follower, rows, group->count);
    for (size_t lane = 0; lane < group->count; lane++)
        simulation->followed[group->faults[lane]] = (uint32_t)leg->end;
    group->work = follower.batch->work;
}

static void drop_caught(const struct fault_simulation *simulation, GArray *survivors)
{
    guint kept = 0;
    for (size_t i = 0; i < survivors->len; i++) {
        uint32_t fault = g_array_index(survivors, uint32_t, i);
        if (simulation->caught_at[fault] == NOT_CAUGHT)
            g_array_index(survivors, uint32_t, kept++) = fault;
    }
    g_array_set_size(survivors, kept);
}

static int by_progress(const void *first, const void *second, void *followed)
{
    uint32_t a = ((const uint32_t *)followed)[*(const uint32_t *)first];
    uint32_t b = ((const uint32_t *)followed)[*(const uint32_t *)second];
    return (a > b) - (a < b);
}

static void run_leg(struct fault_simulation *simulation, const GArray *survivors, size_t end)
{
    g_autoptr(GArray) sorted = g_array_copy((GArray *)survivors);
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(struct group));
    g_array_sort_with_data(sorted, by_progress, simulation->followed);
    const uint32_t *faults = (const uint32_t *)(void *)sorted->data;
    for (size_t first = 0, next = 0;
         first < sorted->len && simulation->followed[faults[first]] < end; first = next) {
        while (next < MIN(sorted->len, first + LANES) &&
               simulation->followed[faults[next]] == simulation->followed[faults[first]])
            next++;
        g_array_append_vals(groups, &(struct group){faults + first, next - first, 0}, 1);
    }
    parallel_run(groups->len, run_group, &(struct leg){simulation, groups, end});
    for (size_t i = 0; i < groups->len; i++)
        simulation->work += g_array_index(groups, struct group, i).work;
}

void fault_simulation_run(struct fault_simulation *simulation, GArray *survivors, size_t end)
{
    size_t reached = end;
    drop_caught(simulation, survivors);
    for (size_t i = 0; i < survivors->len; i++)
        reached = MIN(reached, simulation->followed[g_array_index(survivors, uint32_t, i)]);
    for (size_t length = FIRST_LEG; reached < end && survivors->len > 0;
         length = MIN(2 * length, LONGEST_LEG)) {
        reached = survivors->len > LANES ? MIN(reached + length, end) : end;
        run_leg(simulation, survivors, reached);
        drop_caught(simulation, survivors);
    }
}

void fault_simulation_skip_to(struct fault_simulation *simulation, const GArray *listed,
                              size_t start)
{
    for (size_t i = 0; i < listed->len; i++) {
        uint32_t fault = g_array_index(listed, uint32_t, i);
        simulation->followed[fault] = (uint32_t)start;
        simulation->caught_at[fault] = NOT_CAUGHT;
    }
}
