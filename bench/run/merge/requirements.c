#include "run/merge/requirements.h"

#include "run/record/coverage.h"
#include "run/record/result.h"

/* What the shards together say of one requirement. */
struct standing {
    enum verdict worst;
    json_int_t passed; /* steps */
};

/* Shards of one test list the same requirements, in the same order. */
static struct standing gather(const GArray *shards, size_t index)
{
    struct standing standing = {VERDICT_PASS, 0};
    for (size_t i = 0; i < shards->len; i++) {
        const struct played_shard *played = shards_at(shards, i);
        const json_t *own = json_array_get(json_object_get(played->result, "requirements"), index);
        if (played->is_stranger)
            continue;
        if (json_is_string(json_object_get(own, "verdict")))
            standing.worst = verdict_combine(standing.worst, result_verdict(own));
        if (!played->is_replaced)
            standing.passed += json_get_integer(own, "passed");
    }
    return standing;
}

static bool is_shown(const json_t *requirement, struct standing standing, const json_t *merged,
                     const json_t *options)
{
    if (json_get_boolean(requirement, "of_specification"))
        return result_verdict(merged) == VERDICT_PASS && json_get_boolean(merged, "complete") &&
               coverage_speaks_for_equations(merged, options);
    return result_shards_add_up(merged) &&
           standing.passed == json_get_integer(requirement, "steps") &&
           json_get_integer(requirement, "checked") > 0;
}

json_t *requirements_of_shards(const GArray *shards, const json_t *merged)
{
    const json_t *first = shards_at(shards, 0)->result;
    const json_t *listed = json_object_get(first, "requirements");
    json_t *requirements = json_array();
    for (size_t i = 0; i < json_array_size(listed); i++) {
        json_t *each = json_copy(json_array_get(listed, i));
        struct standing standing = gather(shards, i);
        bool has_verdict = standing.worst != VERDICT_PASS ||
                           is_shown(each, standing, merged, json_object_get(first, "options"));
        json_put_text(each, "verdict", has_verdict ? verdict_name(standing.worst) : NULL);
        if (json_object_get(each, "passed"))
            json_put(each, "passed",
                     json_integer(MIN(standing.passed, json_get_integer(each, "steps"))));
        json_array_append_new(requirements, each);
    }
    return requirements;
}
