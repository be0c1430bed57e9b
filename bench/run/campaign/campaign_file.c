#include "run/campaign/campaign_file.h"

#include "base/yaml_fields.h"
#include "plan/generate/options.h"
#include "run/campaign/listing.h"
#include "run/execute/presses.h"

#include <glob.h>
#include <string.h>

bool campaign_file_is_one(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml");
}

static bool read_call(const struct node *map, const char *key, struct command_call *call,
                      struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    call->place = node->place;
    if (node->kind == NODE_SCALAR)
        return field_text(map, key, &call->name, error);
    if (node->kind == NODE_LIST)
        return error_at(error, node->place,
                        "a campaign can only name one of the bench file's commands; write "
                        "{command: NAME, argument: TEXT}");
    if (!node_expect_keys(node, key, WORDS("command", "argument"), error) ||
        !field_require(node, "command", error) ||
        !field_text(node, "command", &call->name, error) ||
        !field_text(node, "argument", &call->argument, error))
        return false;
    if (call->argument && call->argument[0] == '-')
        return error_at(error, node_get(node, "argument")->place,
                        "the command would take this for an option; put ./ before a file's name");
    return true;
}

static bool read_choice(const struct node *node, struct spec_choice *choice, struct error *error)
{
    return field_text(node, "pou", (const char **)&choice->pou, error) &&
           field_text(node, "dialect", (const char **)&choice->dialect, error) &&
           field_text(node, "inputs", (const char **)&choice->inputs, error) &&
           field_text(node, "outputs", (const char **)&choice->outputs, error);
}

static bool read_test(const struct node *node, struct campaign_entry *entry, struct error *error)
{
    entry->test = (struct test_request){BUDGET_AS_NEEDED, .seed = DEFAULT_SEED};
    return node_expect_keys(node, "a test",
                            WORDS("test", "budget", "seed", "scan", "plant", "failed_sensors",
                                  "repeat", "retries", "before", "pou", "dialect", "inputs",
                                  "outputs"),
                            error) &&
           field_text(node, "test", &entry->pattern, error) &&
           field_text(node, "plant", &entry->plant, error) &&
           field_boolean(node, "failed_sensors", &entry->test.fails_sensors, error) &&
           (!entry->test.fails_sensors || field_require(node, "plant", error)) &&
           field_duration(node, "budget", SHORTEST_BUDGET, &entry->test.budget, error) &&
           field_duration(node, "scan", MICROSECOND, &entry->test.scan, error) &&
           field_number(node, "seed", 0, UINT32_MAX, &entry->test.seed, error);
}

#define TABLE_KEYS "segments", "sheet", "all_sheets", "blank_unchanged", "reset_each_case"

static bool read_loop(const struct node *node, struct campaign_entry *entry, struct error *error)
{
    bool has_presses = !node_get(node, "file");
    entry->live = (struct live_request){true, has_presses, has_presses, .seed = DEFAULT_SEED};
    return node_expect_keys(node, "a run in closed loop",
                            WORDS("plant", has_presses ? "seed" : "file", "for", "segments",
                                  "repeat", "retries", "before"),
                            error) &&
           field_text(node, "plant", has_presses ? &entry->pattern : &entry->plant, error) &&
           field_text(node, "file", &entry->pattern, error) &&
           field_number(node, "seed", 0, UINT32_MAX, &entry->live.seed, error) &&
           field_duration(node, "for", SHORTEST_LOOP_DURATION, &entry->live.duration, error) &&
           (entry->live.duration <= LONGEST_LOOP_DURATION ||
            error_at(error, node_get(node, "for")->place, "make it at most a week"));
}

static bool read_sequence(const struct node *node, struct campaign_entry *entry,
                          struct error *error)
{
    return node_expect_keys(node, "a sequence",
                            WORDS("file", "test", "spec", TABLE_KEYS, "repeat", "retries", "before",
                                  "pou", "dialect", "inputs", "outputs"),
                            error) &&
           field_require(node, "file", error) && field_text(node, "file", &entry->pattern, error) &&
           field_text(node, "spec", &entry->specification, error);
}

static bool read_names(const struct node *node, const char *key, char ***names, struct error *error)
{
    const struct node *list = node_get(node, key);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (!list)
        return true;
    if (list->kind == NODE_MAP || node_count(list) == 0)
        return error_at(error, list->place, "under '%s', give a name or a list of them", key);
    for (size_t i = 0; i < node_count(list); i++) {
        if (!node_expect_text(node_item(list, i), key, error))
            return false;
        g_strv_builder_add(builder, node_item(list, i)->text);
    }
    *names = g_strv_builder_end(builder);
    return true;
}

static bool read_table(const struct node *node, struct campaign_entry *entry, struct error *error)
{
    return field_boolean(node, "all_sheets", &entry->table.takes_all_sheets, error) &&
           field_boolean(node, "blank_unchanged", &entry->table.blank_is_unchanged, error) &&
           field_boolean(node, "reset_each_case", &entry->table.resets_each_case, error) &&
           read_names(node, "sheet", &entry->table.sheets, error) &&
           read_names(node, "segments", &entry->segments, error);
}

static void clear_entry(void *data)
{
    struct campaign_entry *entry = data;
    g_strfreev(entry->table.sheets);
    g_strfreev(entry->segments);
}

static bool read_entry(const struct node *node, struct campaign_entry *entry, struct error *error)
{
    entry->place = node->place;
    if (node->kind == NODE_SCALAR) {
        entry->pattern = node->text;
        return node_expect_text(node, "a sequence", error);
    }
    return (node_get(node, "test")    ? read_test
            : node_get(node, "plant") ? read_loop
                                      : read_sequence)(node, entry, error) &&
           read_choice(node, &entry->choice, error) &&
           field_number(node, "repeat", 1, MAX_CAMPAIGN_RUNS, &entry->repeat, error) &&
           field_number(node, "retries", 0, MAX_RETRIES, &entry->retries, error) &&
           read_call(node, "before", &entry->before, error) && read_table(node, entry, error);
}

static bool read_entries(struct campaign_file *file, const struct node *list, unsigned retries,
                         struct error *error)
{
    if (!node_expect_list(list, "sequences", error))
        return false;
    if (node_count(list) == 0)
        return error_at(error, list->place, "the campaign has no sequences; list at least one");
    for (size_t i = 0; i < node_count(list); i++) {
        struct campaign_entry entry = {.repeat = 1, .retries = retries};
        bool is_read = read_entry(node_item(list, i), &entry, error);
        g_array_append_val(file->entries, entry);
        if (!is_read)
            return false;
    }
    return true;
}

static bool read_tags(struct campaign_file *file, const struct node *map, struct error *error)
{
    if (!node_expect_map(map, "tags", error))
        return false;
    for (size_t i = 0; i < node_count(map); i++) {
        const struct node *key = node_key(map, i);
        if (!name_check(key->text, key->place, error) ||
            !node_expect_text(node_value(map, i), key->text, error))
            return false;
        if (strchr(key->text, '='))
            return error_at(error, key->place, "a tag's name cannot hold '='; write 'name: value'");
        json_object_set_new(file->tags, key->text, json_text(node_value(map, i)->text));
    }
    return true;
}

static bool read_root(struct campaign_file *file, const struct node *root, struct error *error)
{
    unsigned retries = RETRIES_UNSET;
    unsigned on_failure = 0;
    if (node_get(root, "inputs"))
        return error_at(error, root->place,
                        "this is a specification or a bench file; give a sequence or a campaign");
    if (node_get(root, "automata") || node_get(root, "components"))
        return error_at(error, root->place,
                        "this is a plant file; give it to 'plcbench plant', or to --plant");
    if (!node_expect_keys(
            root, "a campaign",
            WORDS("name", "sequences", "tags", "repeat", "retries", "on_failure", "after", "never"),
            error) ||
        !field_text(root, "name", &file->name, error) ||
        !field_number(root, "repeat", 1, MAX_CAMPAIGN_RUNS, &file->repeat, error) ||
        !field_number(root, "retries", 0, MAX_RETRIES, &retries, error) ||
        !field_choice(root, "on_failure", WORDS("continue", "stop"), &on_failure, error))
        return false;
    file->nevers = node_get(root, "never");
    file->stops_on_failure = on_failure == 1;
    return read_tags(file, node_get(root, "tags"), error) &&
           read_call(root, "after", &file->after, error) &&
           field_require(root, "sequences", error) &&
           read_entries(file, node_get(root, "sequences"), retries, error);
}

struct campaign_file *campaign_file_read(const struct source *source, struct error *error)
{
    struct yaml_tree *tree = yaml_tree_read(source, error);
    if (!tree)
        return NULL;
    struct campaign_file *file = g_new0(struct campaign_file, 1);
    file->tree = tree;
    file->name = tree->path;
    file->tags = json_object();
    file->repeat = 1;
    file->entries = g_array_new(FALSE, TRUE, sizeof(struct campaign_entry));
    g_array_set_clear_func(file->entries, clear_entry);
    if (!read_root(file, tree->root, error))
        g_clear_pointer(&file, campaign_file_free);
    return file;
}

void campaign_file_free(struct campaign_file *file)
{
    if (!file)
        return;
    yaml_tree_free(file->tree);
    json_decref(file->tags);
    g_array_unref(file->entries);
    g_free(file);
}

const struct campaign_entry *campaign_file_entry(const struct campaign_file *file, size_t index)
{
    return &g_array_index(file->entries, struct campaign_entry, index);
}

/* The campaign's own folder is a name, not a pattern, whatever characters it holds. */
static char *pattern_beside(const char *campaign, const char *pattern)
{
    const char *last_slash = strrchr(campaign, '/');
    GString *full = g_string_new(NULL);
    for (const char *at = campaign; last_slash && !g_path_is_absolute(pattern) && at <= last_slash;
         at++) {
        if (strchr("*?[\\", *at))
            g_string_append_c(full, '\\');
        g_string_append_c(full, *at);
    }
    g_string_append(full, pattern);
    return g_string_free(full, FALSE);
}

static void add_item(json_t *listing, size_t entry, json_t *item)
{
    json_put_count(item, "entry", entry);
    json_array_append_new(listing, item);
}

static bool list_matches(const glob_t *matches, size_t index, const struct campaign_entry *entry,
                         json_t *listing, struct error *error)
{
    for (size_t i = 0; i < matches->gl_pathc; i++) {
        const char *path = matches->gl_pathv[i];
        if (!g_utf8_validate(path, -1, NULL))
            return error_at(error, entry->place, "the name of %s is not UTF-8; rename it", path);
        if (json_array_size(listing) >= MAX_CAMPAIGN_FILES)
            return error_at(error, entry->place, "more than %d sequences; split the campaign",
                            MAX_CAMPAIGN_FILES);
        add_item(listing, index, listing_item(path, false, entry->live.has_presses));
    }
    return true;
}

static void list_companion(const struct campaign_file *file, size_t index, json_t *listing)
{
    const struct campaign_entry *entry = campaign_file_entry(file, index);
    const char *name = entry->plant ? entry->plant : entry->specification;
    if (!name)
        return;
    g_autofree char *folder = g_path_get_dirname(file->tree->path);
    g_autofree char *path =
        g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
    add_item(listing, index, listing_item(path, true, entry->plant != NULL));
}

static bool expand_entry(const struct campaign_file *file, size_t index, json_t *listing,
                         struct error *error)
{
    const struct campaign_entry *entry = campaign_file_entry(file, index);
    g_autofree char *pattern = pattern_beside(file->tree->path, entry->pattern);
    glob_t matches = {0};
    bool listed = glob(pattern, 0, NULL, &matches) == 0
                      ? list_matches(&matches, index, entry, listing, error)
                      : error_at(error, entry->place,
                                 "no file matches '%s'; paths start from the campaign's folder",
                                 entry->pattern);
    globfree(&matches);
    return listed;
}

json_t *campaign_file_expand(const struct campaign_file *file, struct error *error)
{
    json_auto_t *listing = json_array();
    for (size_t i = 0; i < file->entries->len; i++) {
        list_companion(file, i, listing);
        if (!expand_entry(file, i, listing, error))
            return NULL;
    }
    return json_incref(listing);
}
