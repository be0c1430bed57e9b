#include "plan/prove/miter.h"

enum {
    MOST_CONFLICTS = 3000,
    SPARE_PASSES = 1, /* for a mutant that comes to the same end more slowly */
};

struct comparison {
    const struct induction *induction;
    struct circuit *circuit;
    const struct family_mutant *mutant;
    GArray *excused; /* slot_index: the memories that may differ */
};

static literal starts_in(struct symbolic *const *states, size_t count, size_t timer)
{
    literal any = LITERAL_FALSE;
    for (size_t i = 0; i < count; i++)
        any = circuit_or(states[i]->bench->circuit, any,
                         symbolic_timer_slot(states[i], timer, TIMER_JUST_STARTED));
    return any;
}

static void copy_excused(const struct comparison *comparison, struct symbolic *to,
                         const struct symbolic *from)
{
    for (size_t i = 0; i < comparison->excused->len; i++)
        to->bits[layout_slot(comparison->excused, i)] =
            from->bits[layout_slot(comparison->excused, i)];
}

/* Whether some passes of each leave them apart, in what is kept or in when a timer started. */
static literal come_apart(const struct comparison *comparison, struct symbolic *const *ours,
                          size_t our_count, struct symbolic *const *theirs, size_t their_count)
{
    g_autoptr(Symbolic) their_end = symbolic_copy(theirs[their_count - 1]);
    copy_excused(comparison, their_end, ours[our_count - 1]);
    literal apart = symbolic_may_differ(ours[our_count - 1], their_end);
    for (size_t i = 0; i < their_end->bench->layout->program->timers->len; i++) {
        literal starts = starts_in(ours, our_count, i);
        literal only_one =
            circuit_xor(comparison->circuit, starts, starts_in(theirs, their_count, i));
        /* A start that is undone before the end has left no trace. */
        literal lasts = timer_is_watched(program_timer(their_end->bench->layout->program, i))
                            ? LITERAL_TRUE
                            : symbolic_timer_slot(their_end, i, TIMER_RUNNING);
        apart = circuit_or(comparison->circuit, apart,
                           circuit_and(comparison->circuit, only_one, lasts));
    }
    return apart;
}

static literal differs_in_a_pass(const struct comparison *comparison)
{
    const struct induction *induction = comparison->induction;
    literal apart = LITERAL_FALSE;
    for (unsigned pass = 1; pass <= induction->passes; pass++) {
        g_autoptr(Symbolic) state = symbolic_copy(induction->after[pass - 1]);
        family_mutant_pass(comparison->mutant, state);
        apart = circuit_or(comparison->circuit, apart,
                           come_apart(comparison, &induction->after[pass], 1, &state, 1));
    }
    return apart;
}

/* Gives the excused memories any values. The result says that the mutant is at rest with them. */
static literal free_excused(const struct comparison *comparison, struct symbolic *disturbed)
{
    const struct induction *induction = comparison->induction;
    if (comparison->excused->len == 0)
        return LITERAL_TRUE;
    g_autoptr(Symbolic) before = symbolic_copy(induction->before);
    for (size_t i = 0; i < comparison->excused->len; i++)
        before->bits[layout_slot(comparison->excused, i)] = circuit_and(
            comparison->circuit, circuit_unknown(comparison->circuit), induction->has_started);
    copy_excused(comparison, disturbed, before);
    g_autoptr(Symbolic) again = symbolic_copy(before);
    family_mutant_pass(comparison->mutant, again);
    return circuit_or(comparison->circuit, -induction->has_started,
                      -symbolic_booleans_differ(again, before));
}

static literal differs_at_rest(const struct comparison *comparison)
{
    const struct induction *induction = comparison->induction;
    g_autoptr(Symbolic) disturbed = symbolic_copy(induction->after[0]);
    literal was_at_rest = free_excused(comparison, disturbed);
    struct symbolic *theirs[MOST_PASSES_OF_A_MOVE + SPARE_PASSES] = {NULL};
    size_t count = induction->passes + SPARE_PASSES;
    for (size_t pass = 0; pass < count; pass++) {
        theirs[pass] = symbolic_copy(pass == 0 ? disturbed : theirs[pass - 1]);
        family_mutant_pass(comparison->mutant, theirs[pass]);
    }
    literal apart = come_apart(comparison, induction->after + 1, induction->passes, theirs, count);
    apart = circuit_or(comparison->circuit, apart,
                       symbolic_may_go_on(theirs[count - 1], theirs[count - 2]));
    for (size_t pass = 0; pass < count; pass++)
        symbolic_free(theirs[pass]);
    return circuit_and(comparison->circuit, was_at_rest, apart);
}

static void list_own_memories(const struct layout *layout, const struct fault *fault, GArray *slots)
{
    const struct program *program = layout->program;
    struct rung rung = fault_rung(program, fault);
    slot_index first_internal = program_output_slot(program, program_output_count(program));
    for (uint32_t at = rung.first; at < rung.end; at++) {
        slot_index slot = program_instruction(program, at)->target;
        bool is_check = false;
        for (size_t i = 0; i < program->checks->len; i++)
            is_check |= program_check(program, i)->slot == slot;
        if (slot >= first_internal && layout->position[slot] != NOT_KEPT &&
            !layout->is_number[slot] && !is_check)
            g_array_append_val(slots, slot);
    }
}

/* LITERAL_TRUE where this claim has nothing to add. */
static literal may_be_unlike(const struct comparison *comparison, enum claim claim)
{
    const struct induction *induction = comparison->induction;
    const struct fault *fault = comparison->mutant->family->members[0];
    if (claim == ALIKE_IN_EVERY_PASS)
        return fault_is_of_time(fault)
                   ? starts_in(induction->after + 1, induction->passes,
                               fault_timer(induction->bench.layout->program, fault))
                   : differs_in_a_pass(comparison);
    if (fault_is_of_time(fault) || induction->passes == 1)
        return LITERAL_TRUE;
    if (claim == ALIKE_AT_REST)
        return differs_at_rest(comparison);
    list_own_memories(induction->bench.layout, fault, comparison->excused);
    return comparison->excused->len > 0 ? differs_at_rest(comparison) : LITERAL_TRUE;
}

/* Each answer rules out one member, until none of the rest can be unlike. */
void miter_prove(struct induction *induction, const struct family *family, enum claim claim,
                 bool *is_proved)
{
    g_autoptr(FamilyMutant) mutant = family_mutant_new(&induction->bench, family);
    g_autoptr(GArray) excused = g_array_new(FALSE, FALSE, sizeof(slot_index));
    struct comparison comparison = {induction, induction->bench.circuit, mutant, excused};
    bool is_unlike[LARGEST_FAMILY] = {false};
    literal unlike = may_be_unlike(&comparison, claim);
    for (size_t left = family->count; left > 0 && unlike != LITERAL_TRUE; left--) {
        enum answer answer = family_mutant_ask(mutant, unlike, MOST_CONFLICTS);
        for (size_t i = 0; answer == ANSWER_IMPOSSIBLE && i < family->count; i++)
            is_proved[i] |= !is_unlike[i];
        if (answer != ANSWER_POSSIBLE || left == 1)
            return;
        size_t member = family_mutant_picked(mutant);
        is_unlike[member] = true;
        circuit_require_either(comparison.circuit, LITERAL_FALSE, -mutant->is_picked[member]);
    }
}
