#include "spec/st/statement.h"

#include "spec/st/comments.h"

#include <string.h>

static bool is_at_end_of_list(const struct cursor *cursor)
{
    return *cursor->at == '\0' ||
           cursor_is_at_any(cursor,
                            KEYWORDS("ELSIF", "ELSE", "UNTIL", "END_IF", "END_CASE", "END_FOR",
                                     "END_WHILE", "END_REPEAT", "END_ACTION", "END_METHOD",
                                     "END_PROGRAM", "END_FUNCTION", "END_FUNCTION_BLOCK"));
}

/* Whether the likes of "1, 3..5:" or "Mode#Run:" is next. */
static bool is_at_label(struct cursor ahead)
{
    if (cursor_is_at_any(&ahead, KEYWORDS("IF", "CASE", "FOR", "WHILE", "REPEAT")))
        return false;
    while (word_length(ahead.at) > 0 || (*ahead.at != '\0' && strchr(".,#+-", *ahead.at)))
        cursor_advance(&ahead, MAX(word_length(ahead.at), 1));
    return cursor_is_at(&ahead, ":") && !cursor_is_at(&ahead, ":=");
}

bool parse_ranges(struct cursor *cursor, struct range **first)
{
    do {
        struct range *range = *first = pool_make(cursor->pool, struct range);
        first = &range->next;
        range->low = parse_expression(cursor);
        if (!range->low || (cursor_take(cursor, "..") && !(range->high = parse_expression(cursor))))
            return false;
    } while (cursor_take(cursor, ","));
    return true;
}

static struct branch *append_branch(const struct cursor *cursor, struct branch ***end)
{
    struct branch *branch = **end = pool_make(cursor->pool, struct branch);
    *end = &branch->next;
    return branch;
}

static bool parse_else(struct cursor *cursor, struct branch **end)
{
    if (!cursor_take(cursor, "ELSE"))
        return true;
    (void)cursor_take(cursor, ":");
    return parse_statements(cursor, &append_branch(cursor, &end)->body);
}

static bool parse_if(struct cursor *cursor, struct statement *statement)
{
    struct branch **end = &statement->branches;
    do {
        struct branch *branch = append_branch(cursor, &end);
        branch->condition = parse_expression(cursor);
        if (!branch->condition || !cursor_expect(cursor, "THEN") ||
            !parse_statements(cursor, &branch->body))
            return false;
    } while (cursor_take(cursor, "ELSIF"));
    return parse_else(cursor, end) && cursor_expect(cursor, "END_IF");
}

static bool parse_list(struct cursor *cursor, struct statement **first, bool ends_at_label);

static bool parse_case(struct cursor *cursor, struct statement *statement)
{
    struct branch **end = &statement->branches;
    statement->value = parse_expression(cursor);
    if (!statement->value || !cursor_expect(cursor, "OF"))
        return false;
    while (!is_at_end_of_list(cursor)) {
        struct branch *branch = append_branch(cursor, &end);
        if (!parse_ranges(cursor, &branch->labels) || !cursor_expect(cursor, ":") ||
            !parse_list(cursor, &branch->body, true))
            return false;
    }
    return parse_else(cursor, end) && cursor_expect(cursor, "END_CASE");
}

static bool parse_after(struct cursor *cursor, const char *token, const struct expression **value)
{
    return cursor_expect(cursor, token) && (*value = parse_expression(cursor)) != NULL;
}

static bool parse_for(struct cursor *cursor, struct statement *statement)
{
    statement->target = parse_designator(cursor);
    return statement->target && parse_after(cursor, ":=", &statement->value) &&
           parse_after(cursor, "TO", &statement->limit) &&
           (!cursor_is_at(cursor, "BY") || parse_after(cursor, "BY", &statement->stride)) &&
           cursor_expect(cursor, "DO") && parse_statements(cursor, &statement->body) &&
           cursor_expect(cursor, "END_FOR");
}

static bool parse_while(struct cursor *cursor, struct statement *statement)
{
    statement->value = parse_expression(cursor);
    return statement->value && cursor_expect(cursor, "DO") &&
           parse_statements(cursor, &statement->body) && cursor_expect(cursor, "END_WHILE");
}

static bool parse_repeat(struct cursor *cursor, struct statement *statement)
{
    if (!parse_statements(cursor, &statement->body) ||
        !parse_after(cursor, "UNTIL", &statement->value))
        return false;
    (void)cursor_take(cursor, ";");
    return cursor_expect(cursor, "END_REPEAT");
}

static bool parse_end(struct cursor *cursor, struct statement *statement G_GNUC_UNUSED)
{
    return is_at_end_of_list(cursor) || cursor_expect(cursor, ";");
}

static bool parse_jump(struct cursor *cursor, struct statement *statement)
{
    statement->refusal = "JMP is not supported; write it with IF or a loop";
    cursor_advance(cursor, strcspn(cursor->at, ";"));
    return true;
}

static bool parse_assignment_or_call(struct cursor *cursor, struct statement *statement)
{
    static const struct {
        const char *sign;
        enum statement_kind kind;
    } ASSIGNMENTS[] = {{":=", STATEMENT_ASSIGN},
                       {"S=", STATEMENT_SET},
                       {"R=", STATEMENT_RESET},
                       {"REF=", STATEMENT_FOREIGN}};
    if (word_length(cursor->at) == 0 && *cursor->at != '%')
        return cursor_refuse(cursor, "a statement");
    statement->kind = STATEMENT_CALL;
    statement->value = statement->target = parse_designator(cursor);
    if (!statement->target)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(ASSIGNMENTS); i++) {
        if (!cursor_is_at(cursor, ASSIGNMENTS[i].sign))
            continue;
        statement->kind = ASSIGNMENTS[i].kind;
        statement->refusal = "a reference is not supported; use an in-out parameter";
        return parse_after(cursor, ASSIGNMENTS[i].sign, &statement->value) &&
               parse_end(cursor, statement);
    }
    if (statement->value->kind != EXPRESSION_CALL && !cursor_is_at(cursor, ";"))
        return cursor_refuse(cursor, "':='");
    return parse_end(cursor, statement);
}

/* These are parsed only so that all of them can be listed. */
static bool take_foreign(struct cursor *cursor, struct statement *statement)
{
    statement->kind = STATEMENT_FOREIGN;
    if (pragma_length(cursor->at) > 0) {
        statement->refusal = "this pragma holds C code or a condition, which is not supported; "
                             "write it in plain Structured Text";
        cursor_advance(cursor, pragma_length(cursor->at));
        return true;
    }
    if (!is_at_label(*cursor))
        return false;
    statement->refusal = "a label for JMP is not supported; write it with IF or a loop";
    cursor_advance(cursor, strcspn(cursor->at, ":") + 1);
    return true;
}

/* Some tools allow a variable to be called Exit. */
static bool take_keyword(struct cursor *cursor, const char *word)
{
    struct cursor ahead = *cursor;
    if (!cursor_take(&ahead, word) || cursor_is_at(&ahead, ":="))
        return false;
    *cursor = ahead;
    return true;
}

static bool parse_statement(struct cursor *cursor, struct statement *statement)
{
    static const struct {
        const char *word;
        enum statement_kind kind;
        bool (*parse_rest)(struct cursor *cursor, struct statement *statement);
    } FORMS[] = {
        {"IF", STATEMENT_IF, parse_if},
        {"CASE", STATEMENT_CASE, parse_case},
        {"FOR", STATEMENT_FOR, parse_for},
        {"WHILE", STATEMENT_WHILE, parse_while},
        {"REPEAT", STATEMENT_REPEAT, parse_repeat},
        {"EXIT", STATEMENT_EXIT, parse_end},
        {"CONTINUE", STATEMENT_CONTINUE, parse_end},
        {"RETURN", STATEMENT_RETURN, parse_end},
        {"JMP", STATEMENT_FOREIGN, parse_jump},
    };
    statement->place = cursor->place;
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++) {
        statement->kind = FORMS[i].kind;
        if (take_keyword(cursor, FORMS[i].word))
            return FORMS[i].parse_rest(cursor, statement);
    }
    return take_foreign(cursor, statement) || parse_assignment_or_call(cursor, statement);
}

static bool parse_list(struct cursor *cursor, struct statement **first, bool ends_at_label)
{
    bool parsed = cursor_descend(cursor);
    while (parsed && !is_at_end_of_list(cursor) && !(ends_at_label && is_at_label(*cursor))) {
        if (cursor_take(cursor, ";"))
            continue;
        *first = pool_make(cursor->pool, struct statement);
        parsed = parse_statement(cursor, *first);
        first = &(*first)->next;
    }
    cursor->depth--;
    return parsed;
}

bool parse_statements(struct cursor *cursor, struct statement **first)
{
    return parse_list(cursor, first, false);
}
