#include "spec/st/chart.h"

/* A variable may be called Step, but then no name follows it. */
static bool is_at_keyword(struct cursor ahead, const char *word)
{
    return cursor_take(&ahead, word) && word_length(ahead.at) > 0 &&
           !cursor_is_at_any(&ahead, KEYWORDS("S=", "R="));
}

static bool is_at_step(const struct cursor *cursor)
{
    return is_at_keyword(*cursor, "INITIAL_STEP") || is_at_keyword(*cursor, "STEP");
}

bool action_is_next(const struct cursor *cursor)
{
    return is_at_keyword(*cursor, "ACTION");
}

bool chart_is_next(const struct cursor *cursor)
{
    return is_at_step(cursor) || action_is_next(cursor) || is_at_keyword(*cursor, "TRANSITION");
}

static bool parse_association(struct cursor *cursor, struct association *association)
{
    *association = (struct association){.place = cursor->place, .qualifier = "N"};
    association->name = cursor_expect_name(cursor, "an action or END_STEP");
    if (!association->name || !cursor_expect(cursor, "("))
        return false;
    if (word_length(cursor->at) > 0)
        association->qualifier = cursor_take_text(cursor, word_length(cursor->at));
    /* Indicator variables may follow, which only show how the action is doing. */
    while (cursor_take(cursor, ",")) {
        const struct expression *value = parse_expression(cursor);
        if (!value)
            return false;
        association->duration = association->duration ? association->duration : value;
    }
    return cursor_expect(cursor, ")") && cursor_expect(cursor, ";");
}

static bool parse_step(struct cursor *cursor, struct chart_step *step)
{
    step->place = cursor->place;
    step->is_initial = cursor_is_at(cursor, "INITIAL_STEP");
    cursor_advance(cursor, word_length(cursor->at));
    step->name = cursor_expect_name(cursor, "a step's name");
    if (!step->name || !cursor_expect(cursor, ":"))
        return false;
    for (struct association **end = &step->associations; !cursor_take(cursor, "END_STEP");
         end = &(*end)->next) {
        *end = pool_make(cursor->pool, struct association);
        if (!parse_association(cursor, *end))
            return false;
    }
    return true;
}

static bool parse_step_names(struct cursor *cursor, const char *word, struct step_name **end)
{
    if (!cursor_expect(cursor, word))
        return false;
    bool is_list = cursor_take(cursor, "(");
    do {
        *end = pool_make(cursor->pool, struct step_name);
        (*end)->name = cursor_expect_name(cursor, "a step's name");
        if (!(*end)->name)
            return false;
        end = &(*end)->next;
    } while (is_list && cursor_take(cursor, ","));
    return !is_list || cursor_expect(cursor, ")");
}

static bool parse_priority(struct cursor *cursor, struct chart_transition *transition)
{
    if (!cursor_take(cursor, "("))
        return true;
    if (!cursor_expect(cursor, "PRIORITY") || !cursor_expect(cursor, ":="))
        return false;
    if (!g_ascii_isdigit(*cursor->at))
        return cursor_refuse(cursor, "a number");
    transition->has_priority = true;
    transition->priority = g_ascii_strtod(cursor_take_text(cursor, word_length(cursor->at)), NULL);
    return cursor_expect(cursor, ")");
}

static bool parse_transition(struct cursor *cursor, struct chart_transition *transition)
{
    transition->place = cursor->place;
    cursor_advance(cursor, word_length(cursor->at));
    if (!cursor_is_at(cursor, "FROM"))
        cursor_advance(cursor, word_length(cursor->at));
    if (!parse_priority(cursor, transition) ||
        !parse_step_names(cursor, "FROM", &transition->from) ||
        !parse_step_names(cursor, "TO", &transition->to))
        return false;
    if (cursor_is_at(cursor, ":") && !cursor_is_at(cursor, ":="))
        return error_at(cursor->error, cursor->place,
                        "a condition in instruction list (IL) is not supported; write it in ST");
    transition->condition = cursor_expect(cursor, ":=") ? parse_expression(cursor) : NULL;
    return transition->condition && cursor_expect(cursor, ";") &&
           cursor_expect(cursor, "END_TRANSITION");
}

bool parse_action(struct cursor *cursor, struct pou *pou)
{
    struct pou_action *action = pool_make(cursor->pool, struct pou_action);
    struct pou_action **end = &pou->actions;
    action->place = cursor->place;
    cursor_advance(cursor, word_length(cursor->at));
    action->name = cursor_expect_name(cursor, "an action's name");
    if (!action->name)
        return false;
    if (pou_find_action(pou, action->name))
        return error_at(cursor->error, action->place, "'%s' is defined twice; rename one",
                        action->name);
    for (size_t count = 1; *end; end = &(*end)->next) {
        if (++count > MAX_ACTIONS)
            return error_at(cursor->error, action->place, "more than %d actions; split the POU",
                            MAX_ACTIONS);
    }
    *end = action;
    (void)cursor_take(cursor, ":");
    return parse_statements(cursor, &action->body.statements) &&
           cursor_expect(cursor, "END_ACTION");
}

bool parse_chart(struct cursor *cursor, struct pou *pou)
{
    struct chart *chart = pool_make(cursor->pool, struct chart);
    struct chart_step **steps = &chart->steps;
    struct chart_transition **transitions = &chart->transitions;
    chart->place = cursor->place;
    pou->body.chart = chart;
    for (bool parsed = true; parsed;) {
        if (is_at_step(cursor)) {
            parsed = parse_step(cursor, *steps = pool_make(cursor->pool, struct chart_step));
            steps = &(*steps)->next;
        } else if (cursor_is_at(cursor, "TRANSITION")) {
            *transitions = pool_make(cursor->pool, struct chart_transition);
            parsed = parse_transition(cursor, *transitions);
            transitions = &(*transitions)->next;
        } else if (action_is_next(cursor)) {
            parsed = parse_action(cursor, pou);
        } else if (!cursor_take(cursor, ";")) {
            return true;
        }
    }
    return false;
}
