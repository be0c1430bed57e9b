#include "run/campaign/campaign.h"

#include "base/files.h"
#include "run/campaign/listing.h"
#include "run/campaign/tally.h"
#include "run/record/folder.h"
#include "run/record/result.h"

bool campaign_is_in(const char *folder)
{
    return folder_has(folder, CAMPAIGN_FILE);
}

static json_t *keep_sequences(const char *draft, const json_t *listing, struct error *error)
{
    json_auto_t *kept = json_array();
    for (size_t i = 0; i < json_array_size(listing); i++) {
        const json_t *listed = json_array_get(listing, i);
        g_autofree char *stem = g_strdup_printf("sequence-%zu", i + 1);
        g_autoptr(Source) source = listing_open(listed, error);
        json_t *description = source ? folder_keep_file(draft, stem, source, error) : NULL;
        if (!description)
            return NULL;
        json_object_set(description, "entry", json_object_get(listed, "entry"));
        listing_copy_kind(description, listed);
        json_array_append_new(kept, description);
    }
    return json_incref(kept);
}

/* Everything is copied at the start, so that edits during the night change nothing. */
static bool fill_folder(void *context, const char *draft, const char *folder, struct error *error)
{
    struct campaign campaign = *(const struct campaign *)context;
    const struct schedule *schedule = campaign.schedule;
    json_t *sequences = keep_sequences(draft, schedule->listing, error);
    if (!sequences)
        return false;
    json_object_set_new(campaign.manifest, "sequences", sequences);
    if (!folder_keep_role(draft, campaign.manifest, "campaign", schedule->source, error) ||
        !folder_keep_role(draft, campaign.manifest, run_request_plc_role(&campaign.request),
                          schedule->setup->plc_source, error))
        return false;

    campaign.folder = (char *)folder;
    json_auto_t *rows = campaign.rows = tally_read_rows(&campaign);
    json_auto_t *result = tally_result(&campaign);
    g_autofree char *result_path = g_build_filename(draft, RESULT_FILE, NULL);
    g_autofree char *manifest_path = g_build_filename(draft, CAMPAIGN_FILE, NULL);
    return json_save(result, result_path, error) &&
           json_save(campaign.manifest, manifest_path, error);
}

struct campaign *campaign_create(const struct run_request *request, json_t *listing,
                                 const char *folder, struct error *error)
{
    g_autoptr(Schedule) schedule = schedule_load(request, listing, error);
    json_auto_t *manifest =
        schedule ? run_request_manifest(request, schedule->setup->bench, error) : NULL;
    if (!manifest || !rig_claim(schedule->setup->rig, error))
        return NULL;
    setup_describe(schedule->setup, manifest);
    json_object_update_missing(json_object_get(manifest, "tags"), schedule->file->tags);
    json_object_set_new(manifest, "campaign", json_text(schedule->file->name));
    if (json_is_object(schedule->selection))
        json_object_set(manifest, "selection", schedule->selection);

    struct campaign draft = {.manifest = manifest, .request = *request, .schedule = schedule};
    g_autofree char *made = folder_make(folder, schedule->file->name, fill_folder, &draft, error);
    g_autoptr(Campaign) campaign = made ? campaign_reopen(made, error) : NULL;
    return campaign && rig_claim(campaign->schedule->setup->rig, error) ? g_steal_pointer(&campaign)
                                                                        : NULL;
}

static json_t *find_sequences(const struct campaign *campaign, struct error *error)
{
    json_auto_t *listing = json_deep_copy(json_object_get(campaign->manifest, "sequences"));
    for (size_t i = 0; i < json_array_size(listing); i++) {
        json_t *listed = json_array_get(listing, i);
        g_autofree char *path = folder_find_file(campaign->folder, listed, error);
        if (!path)
            return NULL;
        json_object_set_new(listed, "file", json_text(path));
    }
    return listing ? json_incref(listing) : json_array();
}

static bool reopen(struct campaign *campaign, struct error *error)
{
    struct run_request *request = &campaign->request;
    g_autofree char *path = g_build_filename(campaign->folder, CAMPAIGN_FILE, NULL);
    campaign->lock = file_lock_folder(campaign->folder, error);
    campaign->manifest = campaign->lock >= 0 ? json_load_stored(path, error) : NULL;
    if (!campaign->manifest ||
        !run_request_restore(request, campaign->folder, campaign->manifest, error))
        return false;
    const json_t *file = json_object_get(json_object_get(campaign->manifest, "files"), "campaign");
    request->sequence = folder_find_file(campaign->folder, file, error);
    request->sequence_name = json_copy_text(file, "path");
    json_auto_t *listing = request->sequence ? find_sequences(campaign, error) : NULL;
    campaign->schedule = listing ? schedule_load(request, listing, error) : NULL;
    if (!campaign->schedule)
        return false;
    campaign->rows = tally_read_rows(campaign);

    struct error ignored;
    json_auto_t *result = result_load(campaign->folder, &ignored);
    if (result_ended_as(result, PLAYBACK_FINISHED)) {
        campaign->ending.end = PLAYBACK_FINISHED;
        g_strlcpy(campaign->ending.ended.text, json_get_text(result, "ended"),
                  sizeof campaign->ending.ended.text);
    }
    return true;
}

struct campaign *campaign_reopen(const char *folder, struct error *error)
{
    struct campaign *campaign = g_new0(struct campaign, 1);
    campaign->folder = g_strdup(folder);
    if (!reopen(campaign, error))
        g_clear_pointer(&campaign, campaign_free);
    return campaign;
}

void campaign_free(struct campaign *campaign)
{
    if (!campaign)
        return;
    json_decref(campaign->rows);
    schedule_free(campaign->schedule);
    run_request_clear(&campaign->request);
    json_decref(campaign->manifest);
    file_close(&campaign->lock);
    g_free(campaign->folder);
    g_free(campaign);
}

bool campaign_record_ending(struct campaign *campaign, const struct playback *ending,
                            struct error *error)
{
    if (campaign->ending.end == PLAYBACK_FINISHED)
        return true;
    for (size_t i = 0; i < campaign->schedule->runs->len; i++) {
        const json_t *row = json_array_get(campaign->rows, i);
        if (!json_is_string(json_object_get(row, "folder")) ||
            result_ended_as(row, PLAYBACK_FINISHED))
            continue;
        g_autoptr(Execution) run = execution_reopen(json_get_text(row, "folder"), error);
        if (!run || !execution_record_ending(run, ending, error))
            return false;
        tally_read_row(campaign, i);
    }
    campaign->ending = *ending;
    tally_save_reports(campaign);
    return tally_save(campaign, error);
}
