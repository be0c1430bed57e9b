#include "plan/generate/across_parts.h"

#include "plan/forecast/plan_rows.h"
#include "plan/generate/budget.h"
#include "plan/generate/timed.h"
#include "plan/simulate/recital.h"
#include "spec/faults/model.h"

/* A new array of `struct fault`. */
static GArray *list_survivors(const struct search *search, const struct sequence *sequence,
                              struct error *error)
{
    g_autoptr(FaultModel) model = fault_model_new(search->program, FAULTS_ALL);
    g_autoptr(Trace) trace = trace_new(search->settings.signals, &search->settings.timing);
    g_autoptr(FaultSimulation) simulation =
        fault_simulation_new(search->layout, trace, model->faults, error);
    if (!simulation)
        return NULL;
    g_autoptr(GArray) open = fault_simulation_list_all(simulation);
    recital_of_all(trace, sequence);
    fault_simulation_run(simulation, open, trace->stretches.count);
    GArray *survivors = g_array_new(FALSE, FALSE, sizeof(struct fault));
    for (size_t i = 0; i < open->len; i++)
        g_array_append_vals(survivors, fault_model_at(model, g_array_index(open, uint32_t, i)), 1);
    return survivors;
}

bool across_parts_extend(const struct program *program, const struct generation_options *options,
                         struct sequence *sequence, struct generation_facts *facts,
                         struct error *error)
{
    struct search_settings settings = budget_search_settings(program, options);
    g_autoptr(Search) search = search_new(program, &settings, error);
    g_autoptr(GArray) survivors = search ? list_survivors(search, sequence, error) : NULL;
    g_autoptr(Pursuit) pursuit = survivors ? pursuit_new(search, survivors, error) : NULL;
    if (!pursuit)
        return false;
    search->plan->stage = "across-parts";
    pursuit_thoroughly(pursuit);
    plan_close(search->plan);
    if (plan_depends_on_age(search->plan) && !facts->depends_on_age)
        timed_warn_of_age("the specification", options, facts);
    return plan_write_rows(search->plan, sequence, error);
}
