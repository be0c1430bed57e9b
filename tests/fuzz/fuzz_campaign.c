/* Reads a campaign file. Its patterns are not expanded: they could search the whole disk. */
#include "support.h"

#include "run/campaign/campaign_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    g_autoptr(Source) source = fuzz_source(data, size);
    g_autoptr(CampaignFile) campaign = campaign_file_read(source, &error);
    if (!campaign) {
        fuzz_check_refusal(&error);
        return 0;
    }
    g_assert_cmpuint(campaign->entries->len, >, 0);
    for (size_t i = 0; i < campaign->entries->len; i++) {
        g_assert_nonnull(campaign_file_entry(campaign, i)->pattern);
        g_assert_cmpuint(campaign_file_entry(campaign, i)->repeat, >, 0);
    }
    return 0;
}
