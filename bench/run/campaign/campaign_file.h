/* Reads a campaign file, and finds the sequences that it names. */
#ifndef PLCBENCH_RUN_CAMPAIGN_CAMPAIGN_FILE_H
#define PLCBENCH_RUN_CAMPAIGN_CAMPAIGN_FILE_H

#include "base/json.h"
#include "base/yaml_tree.h"
#include "run/execute/request.h"

enum {
    MAX_CAMPAIGN_FILES = 1000,
    MAX_CAMPAIGN_RUNS = 10000,
    RETRIES_UNSET = 1000,
};

/* A call of one of the bench file's commands. */
struct command_call {
    const char *name;     /* NULL for none */
    const char *argument; /* may be NULL */
    struct place place;
};

struct campaign_entry {
    const char *pattern;       /* of sequences; or of specifications, if it has a test's budget */
    const char *specification; /* that explains a sequence's findings, or NULL */
    const char *plant;         /* of a test, or that the sequences operate; or NULL */
    struct test_request test;
    struct live_request live; /* with presses, the pattern is that of plants */
    struct spec_choice choice;
    struct table_options table;
    char **segments; /* patterns of those to play, which the file owns; NULL for all */
    struct place place;
    unsigned repeat;
    unsigned retries;
    struct command_call before;
};

/* Its strings belong to the tree. */
typedef struct campaign_file {
    struct yaml_tree *tree;
    const char *name;
    json_t *tags;
    unsigned repeat;
    bool stops_on_failure;
    GArray *entries;           /* struct campaign_entry */
    const struct node *nevers; /* or NULL; only a bench gives them a meaning */
    struct command_call after;
} CampaignFile;

/* A campaign is told from a sequence by its name, which ends in .yaml or .yml. */
bool campaign_file_is_one(const char *path);

struct campaign_file *campaign_file_read(const struct source *source, struct error *error);
void campaign_file_free(struct campaign_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CampaignFile, campaign_file_free)

const struct campaign_entry *campaign_file_entry(const struct campaign_file *file, size_t index);

/* A listing, as in listing.h, of each entry's matches. A pattern that matches nothing is an error.
 */
json_t *campaign_file_expand(const struct campaign_file *file, struct error *error);

#endif
