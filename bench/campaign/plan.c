#include "campaign/plan.h"

#include "base/texts.h"
#include "record/folder.h"
#include "run/preflight.h"

static bool check_call(const struct bench *bench, const struct command_call *call,
                       struct error *error)
{
    return !call->name || bench_find_command(bench, call->name) ||
           error_at(error, call->place, "%s has no command '%s'; define it there, under 'commands'",
                    bench->path, call->name);
}

static bool check_bench(const struct plan *plan, struct error *error)
{
    const struct bench *bench = plan->setup->bench;
    for (size_t i = 0; i < plan->file->entries->len; i++) {
        if (!check_call(bench, &campaign_file_entry(plan->file, i)->before, error))
            return false;
    }
    return check_call(bench, &plan->file->after, error) &&
           preflight_require_reset(bench, "a campaign", error);
}

struct run_request plan_request(const struct planned_run *run, const struct run_request *campaign)
{
    struct run_request request = *campaign;
    request.sequence = (char *)json_get_text(run->listed, "file");
    request.sequence_name = (char *)json_get_text(run->listed, "path");
    if (run->entry->retries != RETRIES_UNSET)
        request.play.retries = run->entry->retries;
    return request;
}

static bool check_run(struct plan *plan, struct planned_run *run,
                      const struct run_request *campaign, struct error *error)
{
    struct run_request request = plan_request(run, campaign);
    g_autoptr(Setup) setup = setup_load(&request, error);
    if (!setup || !setup_check(setup, &request.play, error))
        return false;
    for (size_t i = 0; i < setup->warnings->len; i++)
        texts_add(plan->warnings, "%s: %s", request.sequence_name, texts_at(setup->warnings, i));
    run->duration =
        timeline_duration(setup->sequence, 0, setup->bench, setup->bench->timing.period);
    return true;
}

static bool add_run(struct plan *plan, struct planned_run run, struct error *error)
{
    if (plan->runs->len == MAX_CAMPAIGN_RUNS)
        return error_at(error, run.entry->place, "more than %d runs; repeat less",
                        MAX_CAMPAIGN_RUNS);
    g_autofree char *name = folder_safe_name(json_get_text(run.listed, "path"));
    run.folder_name = g_strdup_printf("%03u-%s", plan->runs->len + 1, name);
    if (!run.preparation && plan->runs->len > 0)
        run.preparation = plan_run(plan, plan->runs->len - 1)->preparation;
    g_array_append_val(plan->runs, run);
    plan->duration = MIN(plan->duration + run.duration, LONGEST_DURATION);
    return true;
}

/* A listing may have come from a daemon's client, and must leave no entry out. */
static bool check_listing(const struct plan *plan, struct error *error)
{
    json_int_t entry = -1;
    bool in_order = true;
    for (size_t i = 0; in_order && i < json_array_size(plan->listing); i++) {
        json_int_t next = json_get_integer(json_array_get(plan->listing, i), "entry");
        in_order = next >= 0 && (next == entry || next == entry + 1);
        entry = next;
    }
    return (in_order && entry == (json_int_t)plan->file->entries->len - 1) ||
           error_at(error, (struct place){.file = plan->source->path},
                    "the sequences that came with this campaign do not match it");
}

static bool lay_out_round(struct plan *plan, const struct run_request *request, struct error *error)
{
    for (size_t i = 0; i < json_array_size(plan->listing); i++) {
        struct planned_run run = {.listed = json_array_get(plan->listing, i)};
        run.entry = campaign_file_entry(plan->file, (size_t)json_get_integer(run.listed, "entry"));
        run.preparation = run.entry->before.name ? &run.entry->before : NULL;
        if (!check_run(plan, &run, request, error))
            return false;
        for (unsigned repeat = 0; repeat < run.entry->repeat; repeat++) {
            if (!add_run(plan, run, error))
                return false;
        }
    }
    return true;
}

static bool lay_out(struct plan *plan, const struct run_request *request, struct error *error)
{
    if (!check_listing(plan, error) || !lay_out_round(plan, request, error))
        return false;
    size_t round = plan->runs->len;
    for (size_t i = round; i < round * plan->file->repeat; i++) {
        if (!add_run(plan, *plan_run(plan, i - round), error))
            return false;
    }
    return true;
}

static bool load(struct plan *plan, const struct run_request *request, json_t *listing,
                 struct error *error)
{
    struct run_request bench_only = *request;
    bench_only.sequence = NULL;
    plan->source = source_open_as(request->sequence, request->sequence_name, error);
    plan->file = plan->source ? campaign_file_read(plan->source, error) : NULL;
    if (!plan->file)
        return false;
    plan->listing = listing ? json_incref(listing) : campaign_file_expand(plan->file, error);
    plan->setup = plan->listing ? setup_load(&bench_only, error) : NULL;
    return plan->setup && check_bench(plan, error) && lay_out(plan, request, error);
}

static void clear_run(void *run)
{
    g_free(((struct planned_run *)run)->folder_name);
}

struct plan *plan_load(const struct run_request *request, json_t *listing, struct error *error)
{
    struct plan *plan = g_new0(struct plan, 1);
    plan->runs = g_array_new(FALSE, TRUE, sizeof(struct planned_run));
    g_array_set_clear_func(plan->runs, clear_run);
    plan->warnings = g_ptr_array_new_with_free_func(g_free);
    if (!load(plan, request, listing, error))
        g_clear_pointer(&plan, plan_free);
    return plan;
}

void plan_free(struct plan *plan)
{
    if (!plan)
        return;
    g_array_unref(plan->runs);
    g_ptr_array_unref(plan->warnings);
    setup_free(plan->setup);
    json_decref(plan->listing);
    campaign_file_free(plan->file);
    source_free(plan->source);
    g_free(plan);
}

const struct planned_run *plan_run(const struct plan *plan, size_t index)
{
    return &g_array_index(plan->runs, struct planned_run, index);
}
