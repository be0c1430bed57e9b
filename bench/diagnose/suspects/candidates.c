#include "diagnose/suspects/candidates.h"

#include "plan/simulate/batch_clocks.h"
#include "spec/arithmetic.h"
#include "spec/cone.h"

#define ROUND_TIME (100 * MILLISECOND)

/* Slips of the finger and of the memory: a digit too many or too few, or another of the program's
 * numbers. */
static const double FACTORS[] = {0.1, 0.5, 0.8, 1.25, 1.5, 2, 10};
static const double OFFSETS[] = {-10, -5, -3, -2, 2, 3, 5, 10};

enum {
    MOST_OTHER_NUMBERS = 24,
    MOST_FAILURES_FOR_NUMBERS = 12,
    ODDS_ON_A_DELAY = 20, /* where a change came too soon, or not in time */
};

static bool *find_wanted(const struct program *program, struct bits wrong_outputs)
{
    g_autoptr(Cone) cone = cone_new(program);
    bool *is_wanted = g_new0(bool, program->instructions->len + 1);
    while (bits_any(wrong_outputs))
        cone_add(cone, program_output_slot(program, bits_take_lowest(&wrong_outputs)));
    for (size_t i = 0; i < cone->instructions->len; i++)
        is_wanted[g_array_index(cone->instructions, uint32_t, i)] = true;
    /* A wrong target also reaches the outputs of the step that it wrongly enters. */
    for (size_t i = 0; i < program->sites->len; i++)
        is_wanted[program_site(program, i)->instruction] |=
            program_site(program, i)->kind == SITE_TARGET;
    return is_wanted;
}

static void add_amount(GArray *faults, struct fault fault, int64_t amount, int64_t right)
{
    fault.amount = amount;
    fault.rank = RANK_FAR;
    if (amount != right)
        g_array_append_val(faults, fault);
}

/* One that expired early has shown its delay. */
static void add_delays(GArray *faults, const struct batch *batch, size_t site)
{
    const struct program *program = batch->layout->program;
    struct fault fault = fault_at(program, FAULT_OTHER_DELAY, site);
    size_t timer = fault_timer(program, &fault);
    nanos delay = program_timer(program, timer)->delay;
    nanos age = batch->now - batch->starts[timer][0];
    if (delay == 0)
        return;
    if (batch_running(batch, timer) & 1 && age >= MILLISECOND) {
        add_amount(faults, fault, duration_round_up(MAX(age - ROUND_TIME / 2, 1), ROUND_TIME),
                   delay);
        add_amount(faults, fault, age / MILLISECOND * MILLISECOND, delay);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FACTORS); i++)
        add_amount(
            faults, fault,
            duration_round_up((nanos)((double)delay * FACTORS[i]) - MICROSECOND, MILLISECOND),
            delay);
    for (size_t i = 0; i < MIN(program->timers->len, MOST_OTHER_NUMBERS); i++) {
        if (program_timer(program, i)->delay > 0)
            add_amount(faults, fault, program_timer(program, i)->delay, delay);
    }
}

static int64_t as_number(double value, enum number_type type)
{
    struct instruction conversion = {OP_CONVERT, type, NUMBER_FLOAT64, .a = 0};
    return (int64_t)arithmetic_execute(&conversion, slot_of_real(value), 0);
}

static void add_numbers(GArray *faults, const struct program *program, size_t site)
{
    struct fault fault = fault_at(program, FAULT_OTHER_NUMBER, site);
    const struct instruction *constant = program_instruction(program, fault.instruction);
    uint64_t bits = g_array_index(program->constants, uint64_t, constant->b);
    double value = number_in_slot(bits, constant->type);
    for (size_t i = 0; i < G_N_ELEMENTS(FACTORS); i++)
        add_amount(faults, fault, as_number(value * FACTORS[i], constant->type), (int64_t)bits);
    for (size_t i = 0; constant->type != NUMBER_TIME && i < G_N_ELEMENTS(OFFSETS); i++)
        add_amount(faults, fault, as_number(value + OFFSETS[i], constant->type), (int64_t)bits);
    for (size_t i = 0, added = 0; i < program->sites->len && added < MOST_OTHER_NUMBERS; i++) {
        const struct instruction *other =
            program_instruction(program, program_site(program, i)->instruction);
        if (program_site(program, i)->kind != SITE_NUMBER || other->type != constant->type)
            continue;
        add_amount(faults, fault, g_array_index(program->constants, int64_t, other->b),
                   (int64_t)bits);
        added++;
    }
}

/* A wrong threshold lies beside an input at which the PLC failed, and a wrong limit shows itself.
 */
static void add_numbers_seen(GArray *faults, const struct history *history,
                             const struct program *program, size_t site)
{
    struct fault fault = fault_at(program, FAULT_OTHER_NUMBER, site);
    const struct instruction *constant = program_instruction(program, fault.instruction);
    int64_t right = g_array_index(program->constants, int64_t, constant->b);
    for (size_t i = 0; i < MIN(history->failures->len, MOST_FAILURES_FOR_NUMBERS); i++) {
        const struct failure *failure = history_failure(history, i);
        struct values inputs;
        struct expected_outputs seen;
        trace_inputs(history->trace, trace_stretch(history->trace, failure->stretch)->inputs,
                     &inputs);
        trace_outputs(history->trace, failure->observed, &seen);
        for (size_t j = 0; j < program->signals.numeric_inputs.count; j++) {
            for (int offset = -1; offset <= 1; offset++)
                add_amount(faults, fault, as_number(inputs.numbers[j] + offset, constant->type),
                           right);
        }
        for (size_t j = 0; j < program->signals.numeric_outputs.count; j++)
            add_amount(faults, fault,
                       as_number((seen.cells[j].first + seen.cells[j].second) / 2, constant->type),
                       right);
    }
}

static void add_broken_signals(GArray *faults, const struct layout *layout)
{
    const struct program *program = layout->program;
    for (slot_index slot = FIRST_INPUT_SLOT;
         slot < program_output_slot(program, program_output_count(program)); slot++) {
        const struct fault broken[] = {{FAULT_STUCK_SIGNAL, .other = slot},
                                       {FAULT_STUCK_SIGNAL, .other = slot, .amount = 1},
                                       {FAULT_INVERTED_SIGNAL, .other = slot}};
        if (!layout->is_number[slot])
            g_array_append_vals(faults, broken, G_N_ELEMENTS(broken));
    }
}

GArray *candidates_list(const struct history *history, const struct failure *failure,
                        const struct batch *batch)
{
    const struct program *program = batch->layout->program;
    g_autofree bool *is_wanted =
        find_wanted(program, trace_differing(history->trace, failure->expected, failure->observed));
    g_autoptr(FaultModel) model = fault_model_within(program, is_wanted);
    GArray *faults = g_array_ref(model->faults);
    for (size_t i = 0; i < program->sites->len; i++) {
        const struct site *site = program_site(program, i);
        if (is_wanted[site->instruction] && site->kind == SITE_TIMER) {
            add_delays(faults, batch, i);
        } else if (is_wanted[site->instruction] && site->kind == SITE_NUMBER) {
            add_numbers(faults, program, i);
            add_numbers_seen(faults, history, program, i);
        }
    }
    add_broken_signals(faults, batch->layout);
    return faults;
}

double *candidates_weigh(const GArray *faults, const struct failure *failure)
{
    static const double SHARES[FAULT_KINDS] = {
        [FAULT_NEGATED] = 10,       [FAULT_LEFT_DROPPED] = 4,      [FAULT_RIGHT_DROPPED] = 6,
        [FAULT_OTHER_OPCODE] = 4,   [FAULT_OTHER_DELAY] = 4,       [FAULT_WRONG_TARGET] = 5,
        [FAULT_NO_ACTION] = 2,      [FAULT_LOST_EDGE] = 2,         [FAULT_OTHER_EDGE] = 0.5,
        [FAULT_OTHER_BOUND] = 3,    [FAULT_OTHER_NUMBER] = 6,      [FAULT_MISSING_RUNG] = 0.5,
        [FAULT_SWAPPED_RUNGS] = 3,  [FAULT_WRONG_NAME] = 10,       [FAULT_ADDED_TERM] = 20,
        [FAULT_STUCK_SIGNAL] = 0.5, [FAULT_INVERTED_SIGNAL] = 0.25};
    /* Of two that explain the same, the one with the nearer name or number is named. */
    static const double OF_RANK[] = {[RANK_BASIC] = 1, [RANK_NEAR] = 1, [RANK_FAR] = 0.9};
    size_t counts[FAULT_KINDS] = {0};
    double *weights = g_new(double, faults->len + 1);
    for (size_t i = 0; i < faults->len; i++)
        counts[g_array_index(faults, struct fault, i).kind]++;
    for (size_t i = 0; i < faults->len; i++) {
        const struct fault *fault = &g_array_index(faults, struct fault, i);
        weights[i] = SHARES[fault->kind] * OF_RANK[fault->rank] / (double)counts[fault->kind];
        if (failure->is_of_time && fault->kind == FAULT_OTHER_DELAY)
            weights[i] *= ODDS_ON_A_DELAY;
    }
    return weights;
}
