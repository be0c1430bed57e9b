#include "run/merge/shards.h"

#include "base/texts.h"
#include "base/yaml_fields.h"
#include "run/execute/selection.h"
#include "run/record/result.h"

static void clear_shard(void *data)
{
    struct played_shard *played = data;
    json_decref(played->result);
    g_free(played->rack);
}

GArray *shards_new(void)
{
    GArray *shards = g_array_new(FALSE, TRUE, sizeof(struct played_shard));
    g_array_set_clear_func(shards, clear_shard);
    return shards;
}

struct shard shard_of_result(const json_t *result)
{
    struct selection asked = {0};
    selection_read(&asked, json_object_get(result, "options"));
    struct shard shard = asked.shard.of > 0 ? asked.shard : (struct shard){1, 1};
    selection_clear(&asked);
    return shard;
}

void shards_add(GArray *shards, const char *name, json_t *result)
{
    char *rack = json_copy_text(json_object_get(result, "tags"), "rack");
    if (!rack)
        rack = g_strdup_printf("%s at %s", json_get_text(result, "bench"),
                               json_get_text(result, "host"));
    struct played_shard played = {name, result, shard_of_result(result), .rack = rack};
    g_array_append_val(shards, played);
}

const struct played_shard *shards_at(const GArray *shards, size_t index)
{
    return &g_array_index(shards, struct played_shard, index);
}

static void add_digest(json_t *digests, const json_t *file)
{
    json_array_append_new(digests, json_string(json_get_text(file, "sha256")));
}

static json_t *digests_of(const json_t *result)
{
    const json_t *sequences = json_object_get(result, "sequences");
    json_t *digests = json_array();
    for (const char *const *role = WORDS("campaign", "sequence", "plant"); *role; role++)
        add_digest(digests, json_object_get(json_object_get(result, "files"), *role));
    for (size_t i = 0; i < json_array_size(sequences); i++)
        add_digest(digests, json_array_get(sequences, i));
    return digests;
}

static bool option_differs(const json_t *a, const json_t *b, const char *key)
{
    const json_t *first = json_object_get(json_object_get(a, "options"), key);
    const json_t *second = json_object_get(json_object_get(b, "options"), key);
    return first != second && !json_equal(first, second);
}

/* NULL if both are shards of one test. */
static const char *difference(const struct played_shard *a, const struct played_shard *b)
{
    json_auto_t *first = digests_of(a->result);
    json_auto_t *second = digests_of(b->result);
    if (!json_equal(first, second))
        return "played other files";
    if (a->shard.of != b->shard.of)
        return "is one of another number of shards";
    if (option_differs(a->result, b->result, "segments") ||
        option_differs(a->result, b->result, "plant") ||
        option_differs(a->result, b->result, "table"))
        return "was played with other options";
    return NULL;
}

static bool broke_off(const struct played_shard *played)
{
    enum verdict verdict = result_verdict(played->result);
    return verdict == VERDICT_ERROR || verdict == VERDICT_ABORTED;
}

/* One that broke off may never have reached its simulator, and counts for no pass anyway. */
static const char *difference_in_simulation(const GArray *shards, const struct played_shard *played)
{
    bool is_simulated = json_get_boolean(played->result, "simulated");
    size_t first = 0;
    while (first + 1 < shards->len && broke_off(shards_at(shards, first)))
        first++;
    if (broke_off(played) ||
        is_simulated == json_get_boolean(shards_at(shards, first)->result, "simulated"))
        return NULL;
    return is_simulated ? "was simulated" : "was not simulated";
}

static bool has_number(const struct played_shard *played, unsigned number)
{
    return !played->is_stranger && played->shard.number == number;
}

static void check_number(GArray *shards, struct shard shard, GPtrArray *problems)
{
    size_t given = 0;
    size_t whole = 0;
    for (size_t i = 0; i < shards->len; i++) {
        given += has_number(shards_at(shards, i), shard.number);
        whole += has_number(shards_at(shards, i), shard.number) && !broke_off(shards_at(shards, i));
    }
    if (given == 0)
        texts_add(problems, "shard %u/%u is missing", shard.number, shard.of);
    if (whole > 1)
        texts_add(problems, "shard %u/%u is there %zu times", shard.number, shard.of, whole);
    for (size_t i = 0; i < shards->len; i++) {
        struct played_shard *played = &g_array_index(shards, struct played_shard, i);
        if (!has_number(played, shard.number) || !broke_off(played))
            continue;
        played->is_replaced = whole > 0;
        if (!played->is_replaced)
            texts_add(problems, "shard %u/%u broke off on %s", shard.number, shard.of,
                      played->rack);
    }
}

/* Two releases might divide one test in different ways. */
static void check_division(const GArray *shards, GPtrArray *problems)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    json_int_t among = 0;
    size_t count = 0;
    for (size_t i = 0; i < shards->len; i++) {
        const json_t *selection = json_object_get(shards_at(shards, i)->result, "selection");
        const json_t *chosen = json_object_get(selection, "chosen");
        if (shards_at(shards, i)->is_replaced)
            continue;
        among = MAX(among, json_get_integer(selection, "among"));
        count += json_array_size(chosen);
        for (size_t j = 0; j < json_array_size(chosen); j++)
            g_hash_table_add(taken, GINT_TO_POINTER(json_integer_value(json_array_get(chosen, j))));
    }
    if (count != (size_t)among || g_hash_table_size(taken) != count)
        texts_add(problems,
                  "the shards overlap or leave a gap; play them with one version of plcbench");
}

void shards_check(GArray *shards, GPtrArray *problems)
{
    const struct played_shard *first = shards_at(shards, 0);
    for (size_t i = 1; i < shards->len; i++) {
        struct played_shard *played = &g_array_index(shards, struct played_shard, i);
        const char *phrase = difference(first, played);
        if (!phrase)
            phrase = difference_in_simulation(shards, played);
        played->is_stranger = phrase != NULL;
        if (phrase)
            texts_add(problems, "%s (%s) does not belong with %s: it %s", played->name,
                      played->rack, first->name, phrase);
    }
    for (unsigned number = 1; number <= first->shard.of; number++)
        check_number(shards, (struct shard){number, first->shard.of}, problems);
    if (problems->len == 0)
        check_division(shards, problems);
}

static bool has_findings(const json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    bool has_some = json_array_size(json_object_get(result, "findings")) > 0;
    for (size_t i = 0; i < json_array_size(runs); i++)
        has_some |= json_get_integer(json_array_get(runs, i), "findings") > 0;
    return has_some;
}

enum verdict shard_verdict(const struct played_shard *played)
{
    if (!played->is_replaced)
        return result_verdict(played->result);
    return has_findings(played->result) ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}
