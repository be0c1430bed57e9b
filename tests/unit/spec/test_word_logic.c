#include "tests/unit/support.h"

#include "spec/arithmetic.h"
#include "spec/pass.h"
#include "spec/word_logic.h"

static const enum number_type TYPES[] = {NUMBER_INT8,   NUMBER_UINT16, NUMBER_INT32,
                                         NUMBER_UINT32, NUMBER_INT64,  NUMBER_UINT64};
static const enum opcode OPCODES[] = {OP_ADD,         OP_SUBTRACT, OP_MULTIPLY,
                                      OP_DIVIDE,      OP_MODULO,   OP_SHIFT_LEFT,
                                      OP_SHIFT_RIGHT, OP_LESS,     OP_EQUAL};

/* Small numbers and the ends of the range are as likely as any other. */
static uint64_t pick(GRand *random, enum number_type type)
{
    uint64_t bits = (uint64_t)g_rand_int(random) << 32 | g_rand_int(random);
    bits >>= g_rand_int_range(random, 0, 64);
    bits = g_rand_boolean(random) ? bits : ~bits;
    return arithmetic_execute(&(struct instruction){OP_CONVERT, type, NUMBER_INT64, 0, 0, 0}, bits,
                              0);
}

static struct word new_word(struct program *program)
{
    struct word word;
    for (size_t i = 0; i < 64; i++)
        word.bits[i] = emit_slot(program);
    return word;
}

static void check_gates(struct instruction instruction, GRand *random)
{
    g_autoptr(Program) program = program_new("gates");
    struct word a = new_word(program);
    struct word b = new_word(program);
    struct word result = word_calculate(program, &instruction, &a, &b);
    g_autofree uint64_t *slots = g_new0(uint64_t, program->slot_count);
    size_t width = instruction.opcode >= OP_LESS ? 1 : 64;
    for (int round = 0; round < 100; round++) {
        uint64_t first = pick(random, instruction.type);
        uint64_t second = round % 10 == 0 ? first : pick(random, instruction.type);
        for (size_t i = 0; i < 64; i++) {
            slots[a.bits[i]] = 0 - ((first >> i) & 1);
            slots[b.bits[i]] = 0 - ((second >> i) & 1);
        }
        program_pass(program, slots);
        uint64_t given = 0;
        for (size_t i = 0; i < width; i++)
            given |= (slots[result.bits[i]] & 1) << i;
        ck_assert_uint_eq(given, arithmetic_execute(&instruction, first, second) &
                                     (UINT64_MAX >> (64 - width)));
    }
}

START_TEST(gates_calculate_as_the_interpreter_does)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    for (size_t i = 0; i < G_N_ELEMENTS(TYPES); i++)
        check_gates((struct instruction){.opcode = OPCODES[_i], .type = TYPES[i]}, random);
}
END_TEST

Suite *word_logic_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("word logic", &tests);
    add_loop(tests, gates_calculate_as_the_interpreter_does, OPCODES);
    return suite;
}
