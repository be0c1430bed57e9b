#include "spec/iec/statements.h"

#include "spec/expression/operators.h"
#include "spec/iec/invocations.h"
#include "spec/iec/loops.h"
#include "spec/iec/references.h"

enum {
    BYTES_OF_A_STATEMENT = 8
};

slot_index either(const struct frame *frame, slot_index a, slot_index b)
{
    if (a == SLOT_FALSE || b == SLOT_TRUE)
        return b;
    return b == SLOT_FALSE || a == SLOT_TRUE ? a : emit(frame->program, OP_OR, a, b);
}

/* Faults in a statement are said to belong to what it assigns or calls. */
static struct frame owned_by(const struct frame *frame, const struct expression *designator)
{
    struct frame owned = *frame;
    g_autofree char *text = expression_quote(designator);
    g_autofree char *head = g_strndup(text, word_length(text));
    owned.owner = instance_find(frame->instance, head) ? frame_qualify(frame, text)
                                                       : emit_text(frame->program, "%s", text);
    return owned;
}

static void note_rung(const struct frame *frame, enum rung_kind kind, uint32_t first,
                      struct place place, const struct expression *expression)
{
    emit_rung(frame->program, kind, frame_origin(frame, place), first, expression->source,
              expression->source_length);
}

static void compile_assignment(const struct frame *frame, const struct statement *statement)
{
    struct frame owned = owned_by(frame, statement->target);
    uint32_t first = frame->program->instructions->len;
    if (statement->kind != STATEMENT_ASSIGN) {
        struct frame applying = frame_if(&owned, evaluate_condition(&owned, statement->value));
        designator_write(&applying, statement->target,
                         value_of_bool(statement->kind == STATEMENT_SET ? SLOT_TRUE : SLOT_FALSE));
    } else if (statement->target->kind == EXPRESSION_BIT) {
        designator_write(&owned, statement->target, evaluate(&owned, statement->value));
    } else {
        struct reference target = reference_resolve(&owned, statement->target);
        reference_write(&owned, target, evaluate_for(&owned, target, statement->value),
                        statement->place);
    }
    note_rung(&owned, RUNG_EQUATION, first, statement->place, statement->value);
}

static void compile_call(const struct frame *frame, const struct expression *call)
{
    struct frame owned = owned_by(frame, call->kind == EXPRESSION_CALL ? call->base : call);
    uint32_t first = frame->program->instructions->len;
    invocation_run(&owned, call);
    note_rung(&owned, RUNG_EQUATION, first, call->place, call);
}

static slot_index matches_labels(const struct frame *frame, struct value selector,
                                 const struct range *labels)
{
    struct frame expecting = *frame;
    slot_index matches = SLOT_FALSE;
    expecting.enumeration = selector.enumeration;
    for (const struct range *label = labels; label; label = label->next) {
        struct place place = label->low->place;
        slot_index is_in = compare(frame, label->high ? OPERATOR_AT_LEAST : OPERATOR_EQUAL,
                                   selector, evaluate(&expecting, label->low), place);
        if (label->high)
            is_in = emit(frame->program, OP_AND, is_in,
                         compare(frame, OPERATOR_AT_MOST, selector,
                                 evaluate(&expecting, label->high), place));
        matches = either(frame, matches, is_in);
    }
    return matches;
}

/* IF and CASE. */
static void compile_branches(const struct frame *frame, const struct statement *statement,
                             struct jumps *jumps)
{
    struct frame otherwise = *frame;
    otherwise.owner = frame_qualify(frame, statement->kind == STATEMENT_IF ? "IF" : "CASE");
    struct value selector =
        statement->value ? evaluate(&otherwise, statement->value) : value_refused();
    for (const struct branch *branch = statement->branches; branch; branch = branch->next) {
        uint32_t first = frame->program->instructions->len;
        slot_index condition = branch->condition ? evaluate_condition(&otherwise, branch->condition)
                               : branch->labels
                                   ? matches_labels(&otherwise, selector, branch->labels)
                                   : SLOT_TRUE;
        if (branch->condition)
            note_rung(&otherwise, RUNG_CONDITION, first, branch->condition->place,
                      branch->condition);
        struct frame taken = frame_if(&otherwise, condition);
        if (branch->next)
            otherwise = frame_unless(&otherwise, condition);
        statements_compile_within(&taken, branch->body, jumps);
    }
}

static void compile_statement(const struct frame *frame, const struct statement *statement,
                              struct jumps *jumps)
{
    switch (statement->kind) {
    case STATEMENT_ASSIGN:
    case STATEMENT_SET:
    case STATEMENT_RESET:
        compile_assignment(frame, statement);
        break;
    case STATEMENT_CALL:
        compile_call(frame, statement->value);
        break;
    case STATEMENT_IF:
    case STATEMENT_CASE:
        compile_branches(frame, statement, jumps);
        break;
    case STATEMENT_FOR:
    case STATEMENT_WHILE:
    case STATEMENT_REPEAT:
        jumps->returns = loop_compile(frame, statement);
        break;
    case STATEMENT_EXIT:
        jumps->exits = frame->enable;
        break;
    case STATEMENT_CONTINUE:
        jumps->continues = frame->enable;
        break;
    case STATEMENT_RETURN:
        jumps->returns = frame->enable;
        break;
    case STATEMENT_FOREIGN:
        frame_refuse(frame, statement->place, "%s", statement->refusal);
        break;
    }
}

void statements_compile_within(const struct frame *frame, const struct statement *first,
                               struct jumps *jumps)
{
    struct frame rest = *frame;
    for (const struct statement *statement = first;
         statement && frame_spend(frame, BYTES_OF_A_STATEMENT, statement->place);
         statement = statement->next) {
        struct jumps own = {0};
        compile_statement(&rest, statement, &own);
        jumps->returns = either(frame, jumps->returns, own.returns);
        jumps->exits = either(frame, jumps->exits, own.exits);
        jumps->continues = either(frame, jumps->continues, own.continues);
        if (statement->next)
            rest = frame_unless(
                &rest, either(frame, own.returns, either(frame, own.exits, own.continues)));
    }
}

void statements_compile(const struct frame *frame, const struct statement *first)
{
    struct jumps jumps = {0};
    statements_compile_within(frame, first, &jumps);
    if (jumps.exits != SLOT_FALSE || jumps.continues != SLOT_FALSE)
        frame_refuse(frame, first->place,
                     "this code has an EXIT or a CONTINUE outside any loop; use RETURN");
}

bool statements_call_a_block(const struct statement *first)
{
    for (const struct statement *statement = first; statement; statement = statement->next) {
        if (statement->kind == STATEMENT_CALL || statements_call_a_block(statement->body))
            return true;
        for (const struct branch *branch = statement->branches; branch; branch = branch->next) {
            if (statements_call_a_block(branch->body))
                return true;
        }
    }
    return false;
}
