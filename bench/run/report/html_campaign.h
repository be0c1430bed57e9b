/* The page of a campaign, or of merged shards. Those of a sequence have a run for each shard. */
#ifndef PLCBENCH_RUN_REPORT_HTML_CAMPAIGN_H
#define PLCBENCH_RUN_REPORT_HTML_CAMPAIGN_H

#include "base/json.h"

#include <stdio.h>

/* All but its end. */
void html_campaign(FILE *stream, const json_t *result);

#endif
