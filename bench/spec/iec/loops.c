#include "spec/iec/loops.h"

#include "spec/expression/operators.h"
#include "spec/iec/references.h"
#include "spec/iec/statements.h"

enum {
    MOST_UNROLLED_FOR = 10000,
    MOST_UNROLLED_WHILE = 256,
};

static struct value stride_of(const struct frame *frame, const struct statement *loop)
{
    return loop->stride ? evaluate(frame, loop->stride) : value_whole(1);
}

/* Whether another round follows. */
static slot_index goes_on(const struct frame *frame, const struct statement *loop)
{
    struct place place = loop->place;
    if (loop->kind == STATEMENT_WHILE)
        return evaluate_condition(frame, loop->value);
    if (loop->kind == STATEMENT_REPEAT)
        return emit_inverse(frame->program, evaluate_condition(frame, loop->value));
    struct value counter = evaluate(frame, loop->target);
    struct value limit = evaluate(frame, loop->limit);
    slot_index rises =
        compare(frame, OPERATOR_GREATER, stride_of(frame, loop), value_whole(0), place);
    if (rises == SLOT_TRUE || rises == SLOT_FALSE)
        return compare(frame, rises == SLOT_TRUE ? OPERATOR_AT_MOST : OPERATOR_AT_LEAST, counter,
                       limit, place);
    slot_index is_below = compare(frame, OPERATOR_AT_MOST, counter, limit, place);
    return emit_choice(frame->program, rises, is_below,
                       compare(frame, OPERATOR_AT_LEAST, counter, limit, place), NUMBER_NONE);
}

/* Gives the frame of what has not left the loop. */
static struct frame run_round(const struct frame *frame, const struct statement *loop,
                              slot_index *returns)
{
    struct jumps jumps = {0};
    statements_compile_within(frame, loop->body, &jumps);
    *returns = either(frame, *returns, jumps.returns);
    struct frame staying = frame_unless(frame, either(frame, jumps.returns, jumps.exits));
    if (loop->kind == STATEMENT_FOR) {
        struct value counter = evaluate(&staying, loop->target);
        designator_write(
            &staying, loop->target,
            operate(&staying, OPERATOR_ADD, counter, stride_of(&staying, loop), loop->place));
    }
    return staying;
}

/* Gives when it has had too many. */
static slot_index count_round(const struct frame *frame, struct place place)
{
    struct value rounds = value_in_slot(frame->rounds, NUMBER_INT32);
    emit_copy(frame->program, frame->rounds,
              operate(frame, OPERATOR_ADD, rounds, value_whole(1), place).slot);
    return compare(frame, OPERATOR_AT_LEAST, rounds, value_whole(MAX_ROUNDS), place);
}

/* The frame is enabled if there is another round. Gives when one of them returns. */
static slot_index repeat_at_run_time(const struct frame *frame, const struct statement *loop)
{
    struct program *program = frame->program;
    struct frame round = *frame;
    slot_index is_looping = emit(program, OP_COPY, frame->enable, SLOT_FALSE);
    slot_index has_returned = emit(program, OP_COPY, SLOT_FALSE, SLOT_FALSE);
    slot_index returns = SLOT_FALSE;
    if (round.rounds == SLOT_FALSE)
        round.rounds = value_slot(frame, value_zero(NUMBER_INT32));
    compiler_of(frame)->epoch++;

    uint32_t start = program->instructions->len;
    round.enable = emit(program, OP_COPY, is_looping, SLOT_FALSE);
    struct frame staying = run_round(&round, loop, &returns);
    struct frame again = frame_if(&staying, goes_on(&staying, loop));
    slot_index is_endless = count_round(&again, loop->place);
    frame_check(&again, is_endless, is_looping, loop->place,
                emit_text(program, "this loop has not ended after %d rounds", MAX_ROUNDS));
    emit_into(program, OP_OR, has_returned, has_returned, returns);
    emit_copy(program, is_looping, emit_and_not(program, again.enable, is_endless));
    emit_into(program, OP_REPEAT, is_looping, is_looping, start);
    return returns == SLOT_FALSE ? SLOT_FALSE : has_returned;
}

slot_index loop_compile(const struct frame *frame, const struct statement *loop)
{
    struct frame going = *frame;
    slot_index returns = SLOT_FALSE;
    size_t most = loop->kind == STATEMENT_FOR               ? MOST_UNROLLED_FOR
                  : loop->value->kind == EXPRESSION_BOOLEAN ? 0
                                                            : MOST_UNROLLED_WHILE;
    going.owner = frame_qualify(frame, "loop");
    if (loop->kind == STATEMENT_FOR)
        designator_write(&going, loop->target, evaluate(&going, loop->value));
    for (size_t rounds = 0; frame_spend(frame, 1, loop->place); rounds++) {
        slot_index condition =
            rounds == 0 && loop->kind == STATEMENT_REPEAT ? SLOT_TRUE : goes_on(&going, loop);
        if (condition == SLOT_FALSE || (rounds > 0 && going.enable == SLOT_FALSE))
            break;
        if (condition != SLOT_TRUE || rounds == most) {
            going = frame_if(&going, condition);
            return either(frame, returns, repeat_at_run_time(&going, loop));
        }
        going = run_round(&going, loop, &returns);
    }
    return returns;
}
