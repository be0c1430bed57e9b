#include "run/campaign/schedule.h"

#include "base/texts.h"
#include "run/config/nevers.h"
#include "run/record/folder.h"
#include "run/step/preflight.h"

static bool check_call(const struct bench *bench, const struct command_call *call,
                       struct error *error)
{
    return !call->name || bench_find_command(bench, call->name) ||
           error_at(error, call->place, "%s has no command '%s'; define it there, under 'commands'",
                    bench->path, call->name);
}

static bool check_bench(const struct schedule *schedule, struct error *error)
{
    const struct bench *bench = schedule->setup->bench;
    for (size_t i = 0; i < schedule->file->entries->len; i++) {
        if (!check_call(bench, &campaign_file_entry(schedule->file, i)->before, error))
            return false;
    }
    return nevers_read(schedule->file->nevers, &bench->signals, schedule->nevers, error) &&
           check_call(bench, &schedule->file->after, error) &&
           preflight_require_reset(bench, "a campaign", error);
}

static void add_table_options(struct table_options *table, const struct table_options *own)
{
    if (own->sheets || own->takes_all_sheets) {
        table->sheets = own->sheets;
        table->takes_all_sheets = own->takes_all_sheets;
    }
    table->blank_is_unchanged |= own->blank_is_unchanged;
    table->resets_each_case |= own->resets_each_case;
}

struct run_request schedule_request(const struct schedule *schedule,
                                    const struct scheduled_run *run,
                                    const struct run_request *campaign)
{
    struct run_request request = *campaign;
    request.sequence = (char *)json_get_text(run->listed, "file");
    request.sequence_name = (char *)json_get_text(run->listed, "path");
    request.nevers = (char **)schedule->nevers->pdata;
    request.test = run->entry->test;
    request.live = run->entry->live;
    request.selection = (struct selection){.patterns = run->entry->segments};
    add_table_options(&request.table, &run->entry->table);
    if (run->companion) {
        bool is_plant = run->entry->plant != NULL;
        *(is_plant ? &request.plant : &request.specification) =
            (char *)json_get_text(run->companion, "file");
        *(is_plant ? &request.plant_name : &request.specification_name) =
            (char *)json_get_text(run->companion, "path");
    }
    if (spec_choice_is_made(&run->entry->choice))
        request.simulation.choice = run->entry->choice;
    if (run->entry->retries != RETRIES_UNSET)
        request.play.retries = run->entry->retries;
    return request;
}

static bool check_run(struct schedule *schedule, struct scheduled_run *run,
                      const struct run_request *campaign, struct error *error)
{
    struct run_request request = schedule_request(schedule, run, campaign);
    g_autoptr(Setup) setup = setup_load(&request, error);
    if (!setup || !setup_check(setup, &request.play, error))
        return false;
    for (size_t i = 0; i < setup->warnings->len; i++)
        texts_add(schedule->warnings, "%s: %s", request.sequence_name,
                  texts_at(setup->warnings, i));
    run->duration = setup_duration(setup, &request);
    run->nominal_duration = setup_nominal_duration(setup, &request);
    return true;
}

static bool add_run(struct schedule *schedule, struct scheduled_run run, struct error *error)
{
    if (schedule->runs->len == MAX_CAMPAIGN_RUNS)
        return error_at(error, run.entry->place, "more than %d runs; repeat less",
                        MAX_CAMPAIGN_RUNS);
    g_autofree char *name = folder_safe_name(json_get_text(run.listed, "path"));
    run.folder_name = g_strdup_printf("%03u-%s", schedule->runs->len + 1, name);
    if (!run.preparation && schedule->runs->len > 0)
        run.preparation = schedule_run(schedule, schedule->runs->len - 1)->preparation;
    g_array_append_val(schedule->runs, run);
    return true;
}

/* A listing may have come from a daemon's client, and must leave no entry out. */
static bool check_listing(const struct schedule *schedule, struct error *error)
{
    json_int_t entry = -1;
    bool in_order = true;
    for (size_t i = 0; in_order && i < json_array_size(schedule->listing); i++) {
        const json_t *listed = json_array_get(schedule->listing, i);
        json_int_t next = json_get_integer(listed, "entry");
        in_order = next >= 0 && (next == entry || next == entry + 1);
        entry = json_get_boolean(listed, "is_companion") ? entry : next;
    }
    return (in_order && entry == (json_int_t)schedule->file->entries->len - 1) ||
           error_at(error, (struct place){.file = schedule->source->path},
                    "the sequences that came with this campaign do not match it");
}

static bool lay_out_round(struct schedule *schedule, const struct run_request *request,
                          struct error *error)
{
    const json_t *companion = NULL;
    for (size_t i = 0; i < json_array_size(schedule->listing); i++) {
        struct scheduled_run run = {.listed = json_array_get(schedule->listing, i)};
        if (json_get_boolean(run.listed, "is_companion")) {
            companion = run.listed;
            continue;
        }
        run.entry =
            campaign_file_entry(schedule->file, (size_t)json_get_integer(run.listed, "entry"));
        run.companion = run.entry->specification || run.entry->plant ? companion : NULL;
        run.preparation = run.entry->before.name ? &run.entry->before : NULL;
        if (!check_run(schedule, &run, request, error))
            return false;
        for (unsigned repeat = 0; repeat < run.entry->repeat; repeat++) {
            if (!add_run(schedule, run, error))
                return false;
        }
    }
    return true;
}

static bool lay_out(struct schedule *schedule, const struct run_request *request,
                    struct error *error)
{
    if (!check_listing(schedule, error) || !lay_out_round(schedule, request, error))
        return false;
    size_t round = schedule->runs->len;
    for (size_t i = round; i < round * schedule->file->repeat; i++) {
        if (!add_run(schedule, *schedule_run(schedule, i - round), error))
            return false;
    }
    return true;
}

/* The runs keep the numbers that they have in the whole campaign, and what comes `before` them. */
static void keep_chosen_runs(struct schedule *schedule)
{
    const json_t *chosen = json_object_get(schedule->selection, "chosen");
    size_t left = json_array_size(chosen);
    json_t *names = json_array();
    for (size_t i = 0; i < schedule->runs->len; i++)
        json_array_append_new(names, json_text(schedule_run(schedule, i)->folder_name));
    json_put(schedule->selection, "names", names);
    for (size_t i = schedule->runs->len; i-- > 0;) {
        if (left > 0 && json_integer_value(json_array_get(chosen, left - 1)) == (json_int_t)i)
            left--;
        else
            g_array_remove_index(schedule->runs, i);
    }
}

static bool take_share(struct schedule *schedule, const struct run_request *request,
                       struct error *error)
{
    g_autoptr(GArray) durations = g_array_new(FALSE, FALSE, sizeof(nanos));
    for (size_t i = 0; i < schedule->runs->len; i++)
        g_array_append_val(durations, schedule_run(schedule, i)->nominal_duration);
    schedule->selection = selection_choose_runs(&request->selection, durations, error);
    if (json_is_object(schedule->selection))
        keep_chosen_runs(schedule);
    for (size_t i = 0; i < schedule->runs->len; i++)
        schedule->duration =
            MIN(schedule->duration + schedule_run(schedule, i)->duration, LONGEST_DURATION);
    return schedule->selection != NULL;
}

static bool load(struct schedule *schedule, const struct run_request *request, json_t *listing,
                 struct error *error)
{
    struct run_request bench_only = run_request_bench_only(request);
    if (request->specification)
        return error_set(
            error, ERROR_INPUT,
            "--spec goes with one sequence; in a campaign, write {file: SEQUENCE, spec: SPEC}");
    schedule->source = source_open_as(request->sequence, request->sequence_name, error);
    schedule->file = schedule->source ? campaign_file_read(schedule->source, error) : NULL;
    if (!schedule->file)
        return false;
    schedule->listing =
        listing ? json_incref(listing) : campaign_file_expand(schedule->file, error);
    schedule->setup = schedule->listing ? setup_load(&bench_only, error) : NULL;
    return schedule->setup && check_bench(schedule, error) && lay_out(schedule, request, error) &&
           take_share(schedule, request, error);
}

static void clear_run(void *run)
{
    g_free(((struct scheduled_run *)run)->folder_name);
}

struct schedule *schedule_load(const struct run_request *request, json_t *listing,
                               struct error *error)
{
    struct schedule *schedule = g_new0(struct schedule, 1);
    schedule->runs = g_array_new(FALSE, TRUE, sizeof(struct scheduled_run));
    g_array_set_clear_func(schedule->runs, clear_run);
    schedule->nevers = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    schedule->warnings = g_ptr_array_new_with_free_func(g_free);
    if (!load(schedule, request, listing, error))
        g_clear_pointer(&schedule, schedule_free);
    return schedule;
}

void schedule_free(struct schedule *schedule)
{
    if (!schedule)
        return;
    g_array_unref(schedule->runs);
    g_ptr_array_unref(schedule->nevers);
    g_ptr_array_unref(schedule->warnings);
    setup_free(schedule->setup);
    json_decref(schedule->listing);
    json_decref(schedule->selection);
    campaign_file_free(schedule->file);
    source_free(schedule->source);
    g_free(schedule);
}

const struct scheduled_run *schedule_run(const struct schedule *schedule, size_t index)
{
    return &g_array_index(schedule->runs, struct scheduled_run, index);
}
