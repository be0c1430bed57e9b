/* A campaign's summary: a row for each run, taken from that run's own result, and one verdict. */
#ifndef PLCBENCH_RUN_CAMPAIGN_TALLY_H
#define PLCBENCH_RUN_CAMPAIGN_TALLY_H

#include "run/campaign/campaign.h"

/* A new string: where a run's folder is, or will be. */
char *tally_run_folder(const struct campaign *campaign, size_t index);

json_t *tally_read_rows(const struct campaign *campaign);
void tally_read_row(struct campaign *campaign, size_t index);

/* The campaign's result.json. */
json_t *tally_result(const struct campaign *campaign);
bool tally_save(const struct campaign *campaign, struct error *error);

/* Puts each run's own result under `runs[].result`, and brings the rows and the verdict up to
 * those. */
bool tally_embed_results(json_t *result, const char *folder, struct error *error);
void tally_save_reports(const struct campaign *campaign);

/* Prints a campaign's result, a line for each run. */
void tally_print(const json_t *result, FILE *stream);

#endif
