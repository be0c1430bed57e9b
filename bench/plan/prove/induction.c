#include "plan/prove/induction.h"

static void make_unknown(struct symbolic *state, slot_index slot, literal condition)
{
    const struct workbench *bench = state->bench;
    if (bench->layout->is_number[slot])
        state->numbers[slot] = cases_only_if(bench->book, condition, cases_unknown(bench->book));
    else
        state->bits[slot] = circuit_and(bench->circuit, circuit_unknown(bench->circuit), condition);
}

static struct symbolic *any_state(const struct induction *induction)
{
    const struct layout *layout = induction->bench.layout;
    struct symbolic *state = symbolic_new(&induction->bench, NULL);
    for (slot_index slot = FIRST_INPUT_SLOT; slot < layout->slot_count; slot++) {
        if (slot < program_output_slot(layout->program, 0))
            make_unknown(state, slot, LITERAL_TRUE);
        else if (layout->position[slot] != NOT_KEPT)
            make_unknown(state, slot, induction->has_started);
    }
    state->bits[SLOT_STARTED] = induction->has_started;
    return state;
}

/* That numbers are at rest cannot be said without saying too much, so it is left unsaid. */
static void require_rest(const struct induction *induction)
{
    struct circuit *circuit = induction->bench.circuit;
    g_autoptr(Symbolic) again = symbolic_copy(induction->before);
    symbolic_pass(again, induction->bench.layout->program);
    circuit_require_either(circuit, -induction->has_started,
                           -symbolic_booleans_differ(again, induction->before));
    circuit_require_either(circuit, -induction->has_started, -symbolic_starts_a_timer(again));
    circuit_require_either(circuit, -induction->has_started, symbolic_is_allowed(again));
}

static void change_input(struct symbolic *state, slot_index slot, literal changes)
{
    const struct workbench *bench = state->bench;
    if (bench->layout->is_number[slot])
        state->numbers[slot] =
            cases_choose(bench->book, changes, cases_unknown(bench->book), state->numbers[slot]);
    else
        state->bits[slot] = circuit_xor(bench->circuit, state->bits[slot], changes);
}

static struct symbolic *disturbed(const struct induction *induction, bool single_changes)
{
    struct circuit *circuit = induction->bench.circuit;
    const struct program *program = induction->bench.layout->program;
    struct symbolic *state = symbolic_copy(induction->before);
    literal any = LITERAL_FALSE;
    for (size_t i = 0; i < program->timers->len; i++) {
        literal expires = circuit_unknown(circuit);
        any = circuit_or(circuit, any, expires);
        symbolic_expire(state, i, expires);
        if (program_timer(program, i)->age != SLOT_FALSE)
            make_unknown(state, program_timer(program, i)->age, LITERAL_TRUE);
    }
    for (size_t i = 0; i < program_input_count(program); i++) {
        literal changes = circuit_unknown(circuit);
        change_input(state, program_input_slot(i), changes);
        any = single_changes ? circuit_at_most_one(circuit, any, changes) : any;
    }
    return state;
}

struct induction *induction_new(const struct hypothesis *hypothesis)
{
    struct induction *induction = g_new0(struct induction, 1);
    induction->bench = workbench_new(hypothesis->layout);
    induction->passes = hypothesis->passes;
    induction->has_started = circuit_unknown(induction->bench.circuit);
    induction->before = any_state(induction);
    if (hypothesis->passes > 1)
        require_rest(induction);
    induction->after[0] =
        disturbed(induction, hypothesis->single_changes && hypothesis->passes > 1);
    for (unsigned pass = 1; pass <= hypothesis->passes; pass++) {
        induction->after[pass] = symbolic_copy(induction->after[pass - 1]);
        symbolic_pass(induction->after[pass], hypothesis->layout->program);
    }
    circuit_require_either(induction->bench.circuit, LITERAL_FALSE,
                           symbolic_is_allowed(induction->after[hypothesis->passes]));
    return induction;
}

void induction_free(struct induction *induction)
{
    if (!induction)
        return;
    symbolic_free(induction->before);
    for (unsigned pass = 0; pass <= induction->passes; pass++)
        symbolic_free(induction->after[pass]);
    workbench_clear(&induction->bench);
    g_free(induction);
}

static literal side_of(const struct invariant *invariant, size_t side, const struct symbolic *state)
{
    literal bit = state->bits[invariant->slots[side]];
    return invariant->levels[side] ? bit : -bit;
}

literal invariant_holds(const struct invariant *invariant, const struct symbolic *state)
{
    return circuit_or(state->bench->circuit, side_of(invariant, 0, state),
                      side_of(invariant, 1, state));
}

void induction_require(struct induction *induction, const GArray *invariants)
{
    for (size_t i = 0; i < invariants->len; i++)
        circuit_require_either(
            induction->bench.circuit, -induction->has_started,
            invariant_holds(&g_array_index(invariants, struct invariant, i), induction->before));
}

literal induction_may_not_settle(const struct induction *induction)
{
    return induction->passes == 1 ? LITERAL_FALSE
                                  : symbolic_may_go_on(induction->after[induction->passes],
                                                       induction->after[induction->passes - 1]);
}
