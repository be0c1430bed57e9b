#include "plan/prove/symbolic.h"

struct workbench workbench_new(const struct layout *layout)
{
    struct circuit *circuit = circuit_new();
    return (struct workbench){layout, circuit, case_book_new(circuit)};
}

void workbench_clear(struct workbench *bench)
{
    g_clear_pointer(&bench->book, case_book_free);
    g_clear_pointer(&bench->circuit, circuit_free);
}

bool symbolic_can_run(const struct program *program)
{
    for (size_t i = 0; i < program->instructions->len; i++) {
        if (program_instruction(program, i)->opcode == OP_REPEAT)
            return false;
    }
    return true;
}

static bool has_numbers(const struct layout *layout)
{
    return layout->program->slot_types->len > 0 || signals_have_numbers(&layout->program->signals);
}

struct symbolic *symbolic_new(const struct workbench *bench, const uint64_t *snapshot)
{
    const struct layout *layout = bench->layout;
    struct cases zero = cases_constant(bench->book, 0);
    struct symbolic *state = g_new(struct symbolic, 1);
    *state =
        (struct symbolic){bench, g_new(literal, layout->slot_count),
                          has_numbers(layout) ? g_new(struct cases, layout->slot_count) : NULL};
    for (slot_index slot = 0; slot < layout->slot_count; slot++) {
        bool is_given = snapshot && layout->position[slot] != NOT_KEPT;
        bool is_number = layout->is_number[slot];
        state->bits[slot] =
            slot == SLOT_TRUE || (is_given && !is_number && snapshot_bit(layout, snapshot, slot))
                ? LITERAL_TRUE
                : LITERAL_FALSE;
        if (state->numbers)
            state->numbers[slot] =
                is_given && is_number
                    ? cases_constant(bench->book, snapshot_number(layout, snapshot, slot))
                    : zero;
    }
    return state;
}

struct symbolic *symbolic_copy(const struct symbolic *state)
{
    size_t count = state->bench->layout->slot_count;
    struct symbolic *copy = g_new(struct symbolic, 1);
    *copy = (struct symbolic){state->bench, g_memdup2(state->bits, count * sizeof(literal)),
                              g_memdup2(state->numbers, count * sizeof(struct cases))};
    return copy;
}

void symbolic_free(struct symbolic *state)
{
    if (!state)
        return;
    g_free(state->bits);
    g_free(state->numbers);
    g_free(state);
}

void symbolic_take_inputs(struct symbolic *state, const struct symbolic *from)
{
    slot_index end = program_output_slot(state->bench->layout->program, 0);
    for (slot_index slot = FIRST_INPUT_SLOT; slot < end; slot++) {
        state->bits[slot] = from->bits[slot];
        if (state->numbers)
            state->numbers[slot] = from->numbers[slot];
    }
}

static literal *phase_of(const struct symbolic *state, size_t timer)
{
    return state->bits + program_timer(state->bench->layout->program, timer)->slots;
}

literal symbolic_timer_slot(const struct symbolic *state, size_t timer, size_t slot)
{
    return phase_of(state, timer)[slot];
}

void symbolic_expire(struct symbolic *state, size_t timer, literal condition)
{
    struct circuit *circuit = state->bench->circuit;
    literal *phase = phase_of(state, timer);
    literal expires = circuit_and(circuit, phase[TIMER_RUNNING], condition);
    phase[TIMER_ELAPSED] = circuit_or(circuit, phase[TIMER_ELAPSED], expires);
    phase[TIMER_RUNNING] = circuit_and(circuit, phase[TIMER_RUNNING], -condition);
}

/* This and the next mirror pass.h. */
static literal run_logic(struct circuit *circuit, enum opcode opcode, literal a, literal b,
                         literal old)
{
    switch (opcode) {
    case OP_COPY:
        return a;
    case OP_NOT:
        return -a;
    case OP_AND:
        return circuit_and(circuit, a, b);
    case OP_OR:
        return circuit_or(circuit, a, b);
    case OP_XOR:
        return circuit_xor(circuit, a, b);
    case OP_SR:
        return circuit_or(circuit, a, circuit_and(circuit, old, -b));
    default:
        return circuit_and(circuit, circuit_or(circuit, a, old), -b);
    }
}

static literal run_timer(struct circuit *circuit, enum opcode opcode, literal input, literal was_on,
                         literal *phase)
{
    literal trigger = opcode == OP_TOF ? circuit_and(circuit, -input, was_on) : input;
    literal started = circuit_and(
        circuit, trigger, circuit_and(circuit, -phase[TIMER_RUNNING], -phase[TIMER_ELAPSED]));
    literal goes_on = opcode == OP_TP ? LITERAL_TRUE : opcode == OP_TOF ? -input : input;
    phase[TIMER_JUST_STARTED] = circuit_or(circuit, phase[TIMER_JUST_STARTED], started);
    phase[TIMER_RUNNING] =
        circuit_and(circuit, circuit_or(circuit, phase[TIMER_RUNNING], started), goes_on);
    phase[TIMER_ELAPSED] =
        opcode == OP_TOF ? LITERAL_FALSE : circuit_and(circuit, phase[TIMER_ELAPSED], input);
    if (opcode == OP_TOF)
        return circuit_or(circuit, input, phase[TIMER_RUNNING]);
    return phase[opcode == OP_TP ? TIMER_RUNNING : TIMER_ELAPSED];
}

static struct cases number_in(const struct symbolic *state, slot_index slot)
{
    return state->bench->layout->is_number[slot]
               ? state->numbers[slot]
               : cases_of_literal(state->bench->book, state->bits[slot]);
}

static struct cases age_of(const struct symbolic *state, size_t timer)
{
    return cases_only_if(state->bench->book, -phase_of(state, timer)[TIMER_JUST_STARTED],
                         state->numbers[program_timer(state->bench->layout->program, timer)->age]);
}

/* A number is stored under a condition by an SR, whose `a` is masked by the condition `b`. */
static struct cases calculate(const struct symbolic *state, const struct program *program,
                              const struct instruction *instruction)
{
    struct case_book *book = state->bench->book;
    const bool *is_number = state->bench->layout->is_number;
    enum opcode opcode = instruction->opcode;
    if (opcode == OP_CONSTANT)
        return cases_constant(book, g_array_index(program->constants, uint64_t, instruction->b));
    if (opcode == OP_AGE)
        return age_of(state, instruction->b);
    if (opcode == OP_AND && !is_number[instruction->a])
        return cases_only_if(book, state->bits[instruction->a], number_in(state, instruction->b));
    struct cases a = number_in(state, instruction->a);
    if (opcode == OP_COPY)
        return a;
    if (opcode == OP_SR)
        return cases_choose(book, state->bits[instruction->b], a,
                            state->numbers[instruction->target]);
    return cases_calculate(book, instruction, a, number_in(state, instruction->b));
}

static void execute(struct symbolic *state, const struct program *program,
                    const struct instruction *instruction)
{
    struct circuit *circuit = state->bench->circuit;
    literal *bits = state->bits;
    slot_index target = instruction->target;
    if (state->bench->layout->is_number[target])
        state->numbers[target] = calculate(state, program, instruction);
    else if (instruction->opcode < OP_TON)
        bits[target] = run_logic(circuit, instruction->opcode, bits[instruction->a],
                                 bits[instruction->b], bits[target]);
    else if (opcode_is_timer(instruction->opcode))
        bits[target] = run_timer(circuit, instruction->opcode, bits[instruction->a], bits[target],
                                 phase_of(state, instruction->b));
    else
        bits[target] = cases_is_true(state->bench->book, calculate(state, program, instruction));
}

void symbolic_pass(struct symbolic *state, const struct program *program)
{
    symbolic_pass_with(state, program, NULL);
}

static bool reads(const struct instruction *instruction, slot_index slot)
{
    return instruction->a == slot || (instruction->opcode < OP_TON && instruction->b == slot);
}

void symbolic_pass_with(struct symbolic *state, const struct program *program,
                        const struct stand_in *stand_in)
{
    for (size_t i = 0; i < program->timers->len; i++)
        phase_of(state, i)[TIMER_JUST_STARTED] = LITERAL_FALSE;
    for (size_t i = 0; i < program->instructions->len; i++) {
        if (stand_in && reads(program_instruction(program, i), stand_in->slot))
            state->bits[stand_in->slot] = stand_in->value(state, stand_in->context);
        execute(state, program, program_instruction(program, i));
    }
    for (size_t i = 0; i < program->timers->len; i++) {
        if (program_timer(program, i)->age != SLOT_FALSE)
            state->numbers[program_timer(program, i)->age] = age_of(state, i);
    }
    state->bits[SLOT_STARTED] = LITERAL_TRUE;
}

literal symbolic_starts_a_timer(const struct symbolic *state)
{
    literal any = LITERAL_FALSE;
    for (size_t i = 0; i < state->bench->layout->program->timers->len; i++)
        any = circuit_or(state->bench->circuit, any, phase_of(state, i)[TIMER_JUST_STARTED]);
    return any;
}

literal symbolic_is_allowed(const struct symbolic *state)
{
    const GArray *assumptions = state->bench->layout->program->assumptions;
    literal all = LITERAL_TRUE;
    for (size_t i = 0; i < assumptions->len; i++)
        all = circuit_and(state->bench->circuit, all,
                          state->bits[program_rule(assumptions, i)->slot]);
    return all;
}

static literal or_slot_differs(literal so_far, const struct symbolic *a, const struct symbolic *b,
                               slot_index slot)
{
    const struct workbench *bench = a->bench;
    literal differs = bench->layout->is_number[slot]
                          ? -cases_surely_equal(bench->book, a->numbers[slot], b->numbers[slot])
                          : circuit_xor(bench->circuit, a->bits[slot], b->bits[slot]);
    return circuit_or(bench->circuit, so_far, differs);
}

literal symbolic_booleans_differ(const struct symbolic *a, const struct symbolic *b)
{
    const GArray *booleans = a->bench->layout->booleans;
    literal differs = LITERAL_FALSE;
    for (size_t i = 0; i < booleans->len; i++)
        differs = or_slot_differs(differs, a, b, layout_slot(booleans, i));
    return differs;
}

void symbolic_require_same_booleans(const struct symbolic *a, const struct symbolic *b)
{
    const GArray *booleans = a->bench->layout->booleans;
    for (size_t i = 0; i < booleans->len; i++) {
        slot_index slot = layout_slot(booleans, i);
        circuit_require_either(a->bench->circuit, a->bits[slot], -b->bits[slot]);
        circuit_require_either(a->bench->circuit, -a->bits[slot], b->bits[slot]);
    }
}

literal symbolic_may_differ(const struct symbolic *a, const struct symbolic *b)
{
    const GArray *numbers = a->bench->layout->numbers;
    literal differs = symbolic_booleans_differ(a, b);
    for (size_t i = 0; i < numbers->len; i++)
        differs = or_slot_differs(differs, a, b, layout_slot(numbers, i));
    return differs;
}

literal symbolic_outputs_may_differ(const struct symbolic *a, const struct symbolic *b)
{
    const struct program *program = a->bench->layout->program;
    literal differs = LITERAL_FALSE;
    for (size_t i = 0; i < program_output_count(program); i++)
        differs = or_slot_differs(differs, a, b, program_output_slot(program, i));
    return differs;
}

literal symbolic_may_go_on(const struct symbolic *last, const struct symbolic *before_it)
{
    literal differs = symbolic_may_differ(last, before_it);
    return circuit_or(last->bench->circuit, differs, symbolic_starts_a_timer(last));
}
