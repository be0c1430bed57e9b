/*
 * The files of a campaign or a job. A listing is an array of {"entry": index in the campaign,
 * "path": what to call it, "file": where to read it, "is_companion", "is_plant"}. A *companion* is
 * the specification or the plant that goes with an entry's files, and comes before them.
 */
#ifndef PLCBENCH_RUN_CAMPAIGN_LISTING_H
#define PLCBENCH_RUN_CAMPAIGN_LISTING_H

#include "base/json.h"
#include "base/source.h"

/* With no "entry". */
json_t *listing_item(const char *path, bool is_companion, bool is_plant);
bool listing_check_name(const char *path, struct error *error);
/* Gives an item, or the description of its copy, what another says of the kind of its file. */
void listing_copy_kind(json_t *to, const json_t *from);

/* Opens it as one file that stands alone, though it be a folder, or a plant with components. */
struct source *listing_open(const json_t *item, struct error *error);

#endif
