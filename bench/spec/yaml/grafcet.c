#include "spec/yaml/grafcet.h"

#include "base/yaml_fields.h"
#include "spec/grafcet/grafcet.h"

#define CHART_KEYS "steps", "initial", "transitions", "actions", "macro_steps"

static bool mention_of(const struct node *node, const char *what, struct mention *mention,
                       struct error *error)
{
    if (!node)
        return true;
    *mention = (struct mention){node->text, node->place};
    return node_expect_text(node, what, error);
}

static bool read_mentions(const struct node *map, const char *key, GArray *mentions,
                          struct error *error)
{
    const struct node *list = node_get(map, key);
    if (!node_expect_list(list, key, error))
        return false;
    for (size_t i = 0; i < node_count(list); i++) {
        struct mention mention = {0};
        if (!mention_of(node_item(list, i), "a step's name", &mention, error))
            return false;
        g_array_append_val(mentions, mention);
    }
    return true;
}

static bool read_steps(const struct node *chart, struct mention macro, struct grafcet *grafcet,
                       struct error *error)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, TRUE, sizeof(struct mention));
    g_autoptr(GArray) initial = g_array_new(FALSE, TRUE, sizeof(struct mention));
    if (!field_require(chart, "steps", error) || !read_mentions(chart, "steps", steps, error) ||
        !read_mentions(chart, "initial", initial, error))
        return false;
    for (size_t i = 0; i < steps->len; i++) {
        struct grafcet_step *step =
            grafcet_add_step(grafcet, g_array_index(steps, struct mention, i), error);
        if (!step)
            return false;
        step->macro = macro;
    }
    for (size_t i = 0; i < initial->len; i++) {
        struct grafcet_step *step =
            grafcet_find_step(grafcet, g_array_index(initial, struct mention, i), error);
        if (!step)
            return false;
        step->is_initial = true;
    }
    return true;
}

static bool read_transition(const struct node *node, struct grafcet *grafcet, struct error *error)
{
    struct grafcet_transition *transition = grafcet_add_transition(grafcet, node->place);
    return node_expect_keys(node, "a transition", WORDS("name", "from", "to", "when"), error) &&
           field_text(node, "name", &transition->name, error) &&
           field_require(node, "from", error) && field_require(node, "to", error) &&
           read_mentions(node, "from", transition->from, error) &&
           read_mentions(node, "to", transition->to, error) && field_require(node, "when", error) &&
           mention_of(node_get(node, "when"), "when", &transition->condition, error);
}

static bool read_action(const struct node *node, struct grafcet *grafcet, struct error *error)
{
    const char *const *kinds = WORDS("output", "set", "reset");
    struct grafcet_action action = {0};
    unsigned kind = 0;
    unsigned moment = 0;
    if (!node_expect_keys(node, "an action", WORDS("step", "output", "set", "reset", "when", "at"),
                          error) ||
        !field_require(node, "step", error) ||
        !mention_of(node_get(node, "step"), "step", &action.step, error) ||
        !field_one_of(node, kinds, &kind, error) ||
        !mention_of(node_get(node, kinds[kind]), kinds[kind], &action.target, error) ||
        !mention_of(node_get(node, "when"), "when", &action.condition, error) ||
        !field_choice(node, "at", WORDS("activation", "deactivation"), &moment, error))
        return false;
    action.kind = (enum action_kind)kind;
    action.at_deactivation = moment == 1;
    if (action.kind == ACTION_CONTINUOUS && node_get(node, "at"))
        return error_at(error, node_get(node, "at")->place,
                        "'at' goes with 'set' or 'reset'; remove it");
    g_array_append_val(grafcet->actions, action);
    return true;
}

typedef bool item_reader(const struct node *node, struct grafcet *grafcet, struct error *error);

static bool read_list(const struct node *chart, const char *key, item_reader *read,
                      struct grafcet *grafcet, struct error *error)
{
    const struct node *list = node_get(chart, key);
    bool is_valid = node_expect_list(list, key, error);
    for (size_t i = 0; is_valid && i < node_count(list); i++)
        is_valid = read(node_item(list, i), grafcet, error);
    return is_valid;
}

static bool read_chart(const struct node *chart, struct mention macro, struct grafcet *grafcet,
                       struct error *error);

static struct grafcet_step *find_by_key(const struct node *map, const char *key,
                                        const struct grafcet *grafcet, struct error *error)
{
    struct mention name = {0};
    if (!field_require(map, key, error) || !mention_of(node_get(map, key), key, &name, error))
        return NULL;
    return grafcet_find_step(grafcet, name, error);
}

static bool read_expansion(const struct node *key, const struct node *node, struct grafcet *grafcet,
                           struct error *error)
{
    struct mention macro = {key->text, key->place};
    struct grafcet_step *step = grafcet_find_step(grafcet, macro, error);
    if (!step)
        return false;
    step->is_macro = true;
    if (!node_expect_keys(node, "a macro-step", WORDS("entry", "exit", CHART_KEYS), error) ||
        !read_chart(node, macro, grafcet, error))
        return false;
    struct grafcet_step *entry = find_by_key(node, "entry", grafcet, error);
    struct grafcet_step *exit = entry ? find_by_key(node, "exit", grafcet, error) : NULL;
    if (!exit)
        return false;
    entry->is_entry = true;
    exit->is_exit = true;
    return true;
}

static bool read_chart(const struct node *chart, struct mention macro, struct grafcet *grafcet,
                       struct error *error)
{
    const struct node *expansions = node_get(chart, "macro_steps");
    bool is_valid = read_steps(chart, macro, grafcet, error) &&
                    read_list(chart, "transitions", read_transition, grafcet, error) &&
                    read_list(chart, "actions", read_action, grafcet, error) &&
                    node_expect_map(expansions, "macro_steps", error);
    for (size_t i = 0; is_valid && i < node_count(expansions); i++)
        is_valid =
            read_expansion(node_key(expansions, i), node_value(expansions, i), grafcet, error);
    return is_valid;
}

bool spec_read_yaml_grafcet(const struct node *chart, struct scope *scope, struct error *error)
{
    g_autoptr(Grafcet) grafcet = grafcet_new(chart->place, expression_compile);
    return node_expect_keys(chart, "grafcet", WORDS(CHART_KEYS), error) &&
           read_chart(chart, (struct mention){0}, grafcet, error) &&
           grafcet_compile(grafcet, scope, error);
}
