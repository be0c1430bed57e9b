#include "plan/prove/family.h"

#include "spec/faults/mutant.h"

static bool are_related(const struct program *program, const struct fault *a, const struct fault *b)
{
    bool brings_a_name = a->kind == FAULT_WRONG_NAME || a->kind == FAULT_ADDED_TERM;
    return brings_a_name && a->kind == b->kind && a->site == b->site && a->opcode == b->opcode &&
           program_slot_type(program, a->other) == NUMBER_NONE;
}

bool family_admit(struct family *family, const struct program *program, const struct fault *fault)
{
    if (family->count == LARGEST_FAMILY ||
        (family->count > 0 && !are_related(program, family->members[0], fault)))
        return false;
    family->members[family->count++] = fault;
    return true;
}

int family_order(const struct fault *a, const struct fault *b)
{
    const uint32_t keys[][2] = {{a->instruction, b->instruction},
                                {a->site, b->site},
                                {a->kind, b->kind},
                                {a->opcode, b->opcode}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    }
    return 0;
}

static slot_index stand_in(const struct program *program)
{
    return (slot_index)program->slot_count + SPARE_FOR_A_NAME;
}

struct family_mutant *family_mutant_new(const struct workbench *bench, const struct family *family)
{
    struct family_mutant *mutant = g_new(struct family_mutant, 1);
    struct fault common = *family->members[0];
    *mutant = (struct family_mutant){family, bench->circuit, .any_is_picked = LITERAL_FALSE};
    if (family->count > 1) {
        common.other = stand_in(bench->layout->program);
        common.is_negated = false;
    }
    mutant->program = mutant_new(bench->layout->program, &common);
    for (size_t i = 0; i < family->count; i++) {
        mutant->is_picked[i] = family->count > 1 ? circuit_unknown(bench->circuit) : LITERAL_TRUE;
        mutant->any_is_picked =
            circuit_at_most_one(bench->circuit, mutant->any_is_picked, mutant->is_picked[i]);
    }
    return mutant;
}

void family_mutant_free(struct family_mutant *mutant)
{
    if (!mutant)
        return;
    mutant_free(mutant->program);
    g_free(mutant);
}

static literal picked_name(const struct symbolic *state, const void *context)
{
    const struct family_mutant *mutant = context;
    literal value = LITERAL_FALSE;
    for (size_t i = 0; i < mutant->family->count; i++) {
        const struct fault *member = mutant->family->members[i];
        literal name =
            member->is_negated ? -state->bits[member->other] : state->bits[member->other];
        value = circuit_or(mutant->circuit, value,
                           circuit_and(mutant->circuit, mutant->is_picked[i], name));
    }
    return value;
}

void family_mutant_pass(const struct family_mutant *mutant, struct symbolic *state)
{
    struct stand_in name = {stand_in(state->bench->layout->program), picked_name, mutant};
    symbolic_pass_with(state, mutant->program, &name);
}

enum answer family_mutant_ask(const struct family_mutant *mutant, literal asked, int most_conflicts)
{
    if (asked == LITERAL_FALSE)
        return ANSWER_IMPOSSIBLE;
    circuit_suppose(mutant->circuit, mutant->any_is_picked);
    circuit_suppose(mutant->circuit, asked);
    return circuit_ask(mutant->circuit, most_conflicts);
}

size_t family_mutant_picked(const struct family_mutant *mutant)
{
    size_t member = 0;
    while (member + 1 < mutant->family->count &&
           !circuit_holds(mutant->circuit, mutant->is_picked[member]))
        member++;
    return member;
}
