#include "spec/word_logic.h"

slot_index word_gate(struct program *program, enum opcode opcode, slot_index a, slot_index b)
{
    slot_index low = MIN(a, b);
    slot_index high = MAX(a, b);
    if (a == b)
        return opcode == OP_XOR ? SLOT_FALSE : a;
    if (low == SLOT_FALSE)
        return opcode == OP_AND ? SLOT_FALSE : high;
    if (low == SLOT_TRUE)
        return opcode == OP_AND ? high : opcode == OP_OR ? SLOT_TRUE : emit_not(program, high);
    return emit(program, opcode, a, b);
}

struct word word_of_constant(uint64_t bits)
{
    struct word word;
    for (size_t i = 0; i < 64; i++)
        word.bits[i] = (bits >> i) & 1 ? SLOT_TRUE : SLOT_FALSE;
    return word;
}

struct word word_narrow(struct word word, enum number_type type)
{
    unsigned width = number_type_bits(type);
    for (unsigned i = width; i < 64; i++)
        word.bits[i] = number_type_is_unsigned(type) ? SLOT_FALSE : word.bits[width - 1];
    return word;
}

/* Gates for numbers of one width. The bits beyond it are left as they come. */
struct circuit {
    struct program *program;
    unsigned width;
    bool is_signed;
};

static slot_index gate(const struct circuit *circuit, enum opcode opcode, slot_index a,
                       slot_index b)
{
    return word_gate(circuit->program, opcode, a, b);
}

static struct word flipped_if(const struct circuit *circuit, struct word word, slot_index condition)
{
    for (unsigned i = 0; i < circuit->width; i++)
        word.bits[i] = gate(circuit, OP_XOR, word.bits[i], condition);
    return word;
}

static struct word chosen(const struct circuit *circuit, slot_index condition, struct word if_true,
                          struct word if_false)
{
    slot_index otherwise = emit_inverse(circuit->program, condition);
    for (unsigned i = 0; i < circuit->width; i++) {
        slot_index first = gate(circuit, OP_AND, condition, if_true.bits[i]);
        if_true.bits[i] =
            gate(circuit, OP_OR, first, gate(circuit, OP_AND, otherwise, if_false.bits[i]));
    }
    return if_true;
}

static struct word add(const struct circuit *circuit, struct word a, struct word b,
                       slot_index *carry)
{
    for (unsigned i = 0; i < circuit->width; i++) {
        slot_index half = gate(circuit, OP_XOR, a.bits[i], b.bits[i]);
        slot_index both = gate(circuit, OP_AND, a.bits[i], b.bits[i]);
        a.bits[i] = gate(circuit, OP_XOR, half, *carry);
        *carry = gate(circuit, OP_OR, both, gate(circuit, OP_AND, half, *carry));
    }
    return a;
}

/* `fits` is whether a is at least b, both taken as unsigned. */
static struct word subtract(const struct circuit *circuit, struct word a, struct word b,
                            slot_index *fits)
{
    *fits = SLOT_TRUE;
    return add(circuit, a, flipped_if(circuit, b, SLOT_TRUE), fits);
}

static struct word negated_if(const struct circuit *circuit, struct word word, slot_index condition)
{
    return add(circuit, flipped_if(circuit, word, condition), word_of_constant(0), &condition);
}

static struct word moved_up(const struct circuit *circuit, struct word word, int places)
{
    struct word moved = word_of_constant(0);
    for (int i = MAX(places, 0); i < (int)circuit->width + MIN(places, 0); i++)
        moved.bits[i] = word.bits[i - places];
    return moved;
}

static struct word multiply(const struct circuit *circuit, struct word a, struct word b)
{
    struct word product = word_of_constant(0);
    for (unsigned i = 0; i < circuit->width; i++) {
        slot_index carry = SLOT_FALSE;
        product = add(circuit, product,
                      chosen(circuit, b.bits[i], moved_up(circuit, a, (int)i), word_of_constant(0)),
                      &carry);
    }
    return product;
}

static slot_index differ(const struct circuit *circuit, struct word a, struct word b)
{
    slot_index any = SLOT_FALSE;
    for (unsigned i = 0; i < circuit->width; i++)
        any = gate(circuit, OP_OR, any, gate(circuit, OP_XOR, a.bits[i], b.bits[i]));
    return any;
}

static slot_index sign_of(const struct circuit *circuit, struct word word)
{
    return circuit->is_signed ? word.bits[circuit->width - 1] : SLOT_FALSE;
}

/* By long division of the magnitudes. */
static struct word divide(const struct circuit *circuit, struct word a, struct word b,
                          bool gives_remainder)
{
    struct word dividend = negated_if(circuit, a, sign_of(circuit, a));
    struct word divisor = negated_if(circuit, b, sign_of(circuit, b));
    struct word quotient = word_of_constant(0);
    struct word remainder = quotient;
    for (unsigned i = circuit->width; i-- > 0;) {
        slot_index overflow = remainder.bits[circuit->width - 1];
        remainder = moved_up(circuit, remainder, 1);
        remainder.bits[0] = dividend.bits[i];
        struct word less = subtract(circuit, remainder, divisor, &quotient.bits[i]);
        quotient.bits[i] = gate(circuit, OP_OR, quotient.bits[i], overflow);
        remainder = chosen(circuit, quotient.bits[i], less, remainder);
    }
    struct word result =
        gives_remainder
            ? negated_if(circuit, remainder, sign_of(circuit, a))
            : negated_if(circuit, quotient,
                         gate(circuit, OP_XOR, sign_of(circuit, a), sign_of(circuit, b)));
    return chosen(circuit, differ(circuit, b, word_of_constant(0)), result, word_of_constant(0));
}

static struct word shift(const struct circuit *circuit, struct word word, struct word count,
                         int direction)
{
    for (int i = 0; i < 64; i++)
        word = chosen(circuit, count.bits[i],
                      i < 6 ? moved_up(circuit, word, direction * (1 << i)) : word_of_constant(0),
                      word);
    return word;
}

static slot_index is_less(const struct circuit *circuit, struct word a, struct word b)
{
    slot_index less = SLOT_FALSE;
    for (unsigned i = 0; i < circuit->width; i++) {
        bool is_sign = circuit->is_signed && i + 1 == circuit->width;
        slot_index low = emit_inverse(circuit->program, is_sign ? b.bits[i] : a.bits[i]);
        slot_index high = is_sign ? a.bits[i] : b.bits[i];
        slot_index decides = gate(circuit, OP_AND, low, high);
        less = gate(circuit, OP_OR, decides,
                    gate(circuit, OP_AND, less, gate(circuit, OP_OR, low, high)));
    }
    return less;
}

static struct word calculate(const struct circuit *circuit, enum opcode opcode, struct word a,
                             struct word b)
{
    slot_index carry = SLOT_FALSE;
    switch (opcode) {
    case OP_ADD:
        return add(circuit, a, b, &carry);
    case OP_SUBTRACT:
        return subtract(circuit, a, b, &carry);
    case OP_MULTIPLY:
        return multiply(circuit, a, b);
    case OP_DIVIDE:
    case OP_MODULO:
        return divide(circuit, a, b, opcode == OP_MODULO);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return shift(circuit, a, b, opcode == OP_SHIFT_LEFT ? 1 : -1);
    case OP_LESS:
        return (struct word){{is_less(circuit, a, b)}};
    case OP_EQUAL:
        return (struct word){{emit_inverse(circuit->program, differ(circuit, a, b))}};
    default:
        return a;
    }
}

struct word word_calculate(struct program *program, const struct instruction *instruction,
                           const struct word *a, const struct word *b)
{
    enum number_type type = instruction->type;
    struct circuit circuit = {program, number_type_bits(type), !number_type_is_unsigned(type)};
    return word_narrow(calculate(&circuit, instruction->opcode, *a, *b), type);
}
