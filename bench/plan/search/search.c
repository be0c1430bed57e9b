#include "plan/search/search.h"

#include "base/stop.h"
#include "plan/search/starts.h"

#define WORK_FOR_AN_INSTRUCTION UINT64_C(80000000)
#define LEAST_ALLOWANCE UINT64_C(6000000000)
#define ALLOWANCE_WITH_A_PLANT UINT64_C(12000000000)
#define MOST_ALLOWANCE UINT64_C(60000000000)
#define MOST_FOR_A_LONG_TEST UINT64_C(220000000000)

static struct planning planning_for(const struct search *search)
{
    const struct search_settings *settings = &search->settings;
    const struct timing *timing = &settings->timing;
    struct reference *reference =
        reference_new(search->layout, search->trace, settings->pass_limit);
    reference->avoids_glitches = settings->avoids_glitches;
    return (struct planning){reference,
                             beliefs_new(reference),
                             search->trace,
                             MAX(timing->period, timing->settle + timing->stable_for + MILLISECOND),
                             settings->scan,
                             settings->oldest,
                             settings->plant ? plant_states_new(settings->plant, search->trace)
                                             : NULL,
                             settings->starts_at_rest};
}

struct search *search_new(const struct program *program, const struct search_settings *settings,
                          struct error *error)
{
    if (program->timers->len > MOST_TIMERS_PLANNED) {
        error_format_at(error, (struct place){.file = program->path},
                        "it has %u timers, and the limit of one search is %d; test fewer outputs "
                        "at a time, or use plain 'gen', which takes it part by part",
                        program->timers->len, MOST_TIMERS_PLANNED);
        return NULL;
    }
    struct search *search = g_new0(struct search, 1);
    search->settings = *settings;
    search->program = program;
    search->layout = layout_new(program);
    search->trace = trace_new(settings->signals, &settings->timing);
    search->planning = planning_for(search);
    search->plan = plan_new(&search->planning, settings->reset_time);
    search->batch = batch_new(search->layout);
    search->chance = g_rand_new_with_seed(settings->seed);
    search->stimuli = stimuli_new(search->batch, settings->signals, search->chance);
    if (settings->plant)
        search->moves =
            plant_moves_new(&search->planning, search->stimuli, settings->fails_sensors);
    search->nearness = nearness_new(program);
    search->proofs = proofs_new(search->layout, true);
    search->texts = g_string_chunk_new(256);
    search->starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    starts_find(search);
    return search;
}

void search_free(struct search *search)
{
    if (!search)
        return;
    g_array_unref(search->starts);
    g_string_chunk_free(search->texts);
    proofs_free(search->proofs);
    nearness_free(search->nearness);
    plant_moves_free(search->moves);
    plant_states_free(search->planning.plant);
    stimuli_free(search->stimuli);
    g_rand_free(search->chance);
    batch_free(search->batch);
    plan_free(search->plan);
    beliefs_free(search->planning.beliefs);
    reference_free(search->planning.reference);
    trace_free(search->trace);
    layout_free(search->layout);
    g_free(search);
}

uint64_t search_work(const struct search *search)
{
    return search->batch->work + search->planning.reference->batch->work +
           proofs_work(search->proofs) + (search->moves ? search->planning.plant->work : 0);
}

/* A plant hides many faults for good, and the search for those would use up any allowance. */
uint64_t search_allowance(const struct search *search)
{
    if (search->moves && !search->settings.is_long)
        return ALLOWANCE_WITH_A_PLANT;
    return CLAMP(WORK_FOR_AN_INSTRUCTION * search->program->instructions->len, LEAST_ALLOWANCE,
                 search->settings.is_long ? MOST_FOR_A_LONG_TEST : MOST_ALLOWANCE);
}

bool search_may_work(const struct search *search, uint64_t most_work)
{
    return search_work(search) < most_work && !search->trace->is_exhausted && !stop_requested();
}

bool search_may_start(const struct search *search)
{
    return search->settings.may_restart || !plan_has_begun(search->plan);
}

void search_take_path(struct search *search, const GArray *path, const char *purpose)
{
    const struct search_hooks *hooks = &search->hooks;
    bool is_taken = true;
    if (hooks->before_restart && g_array_index(path, struct action, 0).kind == STRETCH_START)
        hooks->before_restart(hooks->context);
    for (size_t i = 0; is_taken && i < path->len; i++)
        is_taken = plan_add(
            search->plan, g_array_index(path, struct action, i),
            purpose && i + 1 == path->len ? g_string_chunk_insert(search->texts, purpose) : NULL);
    if (!is_taken || !plan_commit(search->plan, FOREVER))
        plan_rewind(search->plan, &search->plan->committed);
    if (hooks->after_path)
        hooks->after_path(hooks->context);
}
