#include "spec/grafcet/grafcet.h"

#include "base/words.h"
#include "spec/st/cursor.h"

enum {
    MAX_CHART_STEPS = 20000
};

static void clear_transition(void *data)
{
    struct grafcet_transition *transition = data;
    g_array_unref(transition->from);
    g_array_unref(transition->to);
}

struct grafcet *grafcet_new(struct place place, expression_compiler *compile_expression)
{
    struct grafcet *grafcet = g_new0(struct grafcet, 1);
    grafcet->place = place;
    grafcet->compile_expression = compile_expression;
    grafcet->step_names = names_new();
    grafcet->steps = g_array_new(FALSE, TRUE, sizeof(struct grafcet_step));
    grafcet->transitions = g_array_new(FALSE, TRUE, sizeof(struct grafcet_transition));
    grafcet->actions = g_array_new(FALSE, TRUE, sizeof(struct grafcet_action));
    g_array_set_clear_func(grafcet->transitions, clear_transition);
    return grafcet;
}

void grafcet_free(struct grafcet *grafcet)
{
    if (!grafcet)
        return;
    names_free(grafcet->step_names);
    g_array_unref(grafcet->steps);
    g_array_unref(grafcet->transitions);
    g_array_unref(grafcet->actions);
    g_free(grafcet);
}

struct grafcet_step *grafcet_step(const struct grafcet *grafcet, size_t index)
{
    return &g_array_index(grafcet->steps, struct grafcet_step, index);
}

static bool check_new_step(const struct grafcet *grafcet, struct mention name, struct error *error)
{
    if (!name_check(name.text, name.place, error))
        return false;
    if (name.text[word_length(name.text)] != '\0')
        return error_at(error, name.place, "'%s' cannot name a step; use letters, digits and _",
                        name.text);
    if (names_find(grafcet->step_names, name.text) >= 0)
        return error_at(error, name.place, "the step '%s' appears twice; rename one", name.text);
    return grafcet->steps->len < MAX_CHART_STEPS ||
           error_at(error, name.place, "more than %d steps; split the chart", MAX_CHART_STEPS);
}

struct grafcet_step *grafcet_add_step(struct grafcet *grafcet, struct mention name,
                                      struct error *error)
{
    if (!check_new_step(grafcet, name, error))
        return NULL;
    struct grafcet_step step = {.name = name};
    g_array_append_val(grafcet->steps, step);
    return grafcet_step(grafcet, names_intern(grafcet->step_names, name.text));
}

struct grafcet_transition *grafcet_add_transition(struct grafcet *grafcet, struct place place)
{
    struct grafcet_transition transition = {
        .place = place,
        .from = g_array_new(FALSE, TRUE, sizeof(struct mention)),
        .to = g_array_new(FALSE, TRUE, sizeof(struct mention)),
    };
    g_array_append_val(grafcet->transitions, transition);
    return &g_array_index(grafcet->transitions, struct grafcet_transition,
                          grafcet->transitions->len - 1);
}

struct grafcet_step *grafcet_find_step(const struct grafcet *grafcet, struct mention name,
                                       struct error *error)
{
    int index = names_find(grafcet->step_names, name.text);
    if (index >= 0)
        return grafcet_step(grafcet, (size_t)index);
    error_format_at(error, name.place, "unknown step '%s'; declare it%s", name.text,
                    words_hint(", or ", names_list(grafcet->step_names), name.text).text);
    return NULL;
}
