#include "run/campaign/work.h"

#include "base/texts.h"
#include "run/campaign/tally.h"
#include "run/record/folder.h"
#include "run/record/result.h"
#include "run/record/summary.h"

bool work_asks_for_campaign(const struct run_request *request)
{
    return request->test.budget == 0 && !request->live.is_asked &&
           campaign_file_is_one(request->sequence_name ? request->sequence_name
                                                       : request->sequence);
}

static json_t *play_sequence(const struct work_order *order, struct error *error)
{
    g_autoptr(Execution) run = order->request
                                   ? execution_create(order->request, order->folder, error)
                                   : execution_reopen(order->folder, error);
    if (!run || !execution_play(run, order->supervision, error))
        return NULL;
    summary_print(&run->record, order->summary);
    return result_build(&run->record);
}

static json_t *play_campaign(const struct work_order *order, struct error *error)
{
    g_autoptr(Campaign) campaign =
        order->request ? campaign_create(order->request, order->listing, order->folder, error)
                       : campaign_reopen(order->folder, error);
    if (!campaign || !campaign_play(campaign, order->supervision, error))
        return NULL;
    json_t *result = tally_result(campaign);
    tally_print(result, order->summary);
    return result;
}

json_t *work_play(const struct work_order *order, struct error *error)
{
    bool is_campaign =
        order->request ? work_asks_for_campaign(order->request) : campaign_is_in(order->folder);
    return is_campaign ? play_campaign(order, error) : play_sequence(order, error);
}

bool work_check(const struct run_request *request, json_t *listing, GPtrArray *warnings,
                nanos *duration, struct error *error)
{
    json_auto_t *tags = tags_parse(request->tags, error);
    if (!tags)
        return false;
    if (work_asks_for_campaign(request)) {
        g_autoptr(Schedule) schedule = schedule_load(request, listing, error);
        if (!schedule)
            return false;
        texts_merge(warnings, schedule->warnings);
        *duration = schedule->duration;
        return true;
    }
    g_autoptr(Setup) setup = setup_load(request, error);
    if (!setup || !setup_check(setup, &request->play, error))
        return false;
    texts_merge(warnings, setup->warnings);
    *duration = setup_duration(setup, request);
    return true;
}

json_t *work_read_result(const char *folder, struct error *error)
{
    if (!campaign_is_in(folder))
        return execution_read_result(folder, error);
    json_auto_t *result = result_load(folder, error);
    return result && tally_embed_results(result, folder, error) ? json_incref(result) : NULL;
}

bool work_is_in(const char *folder)
{
    return campaign_is_in(folder) || folder_has(folder, MANIFEST_FILE);
}

bool work_record_ending(const char *folder, const struct playback *ending, struct error *error)
{
    if (campaign_is_in(folder)) {
        g_autoptr(Campaign) campaign = campaign_reopen(folder, error);
        return campaign && campaign_record_ending(campaign, ending, error);
    }
    g_autoptr(Execution) run = execution_reopen(folder, error);
    return run && execution_record_ending(run, ending, error);
}
