#include "plan/prove/cases.h"

#include "spec/pass.h"

/* A number with more is taken as unknown, which loses knowledge but proves nothing false. */
enum {
    MOST_CASES = 200,
    MOST_PAIRS = 2000,
};

enum term_kind {
    TERM_CONSTANT,
    TERM_UNKNOWN,
    TERM_OPERATION,
};

/* It is a key, so it has no padding. */
struct term {
    uint64_t bits; /* a constant, the number of an unknown, or the two operands */
    uint32_t kind;
    uint32_t operation;
};

struct one_case {
    literal holds;
    uint32_t term;
};

struct case_book {
    struct circuit *circuit;
    struct key_set terms;
    GArray *truths; /* literal, for each term that has been asked about */
    GArray *cases;
    uint64_t unknowns;
};

struct case_book *case_book_new(struct circuit *circuit)
{
    struct case_book *book = g_new(struct case_book, 1);
    *book = (struct case_book){circuit, key_set_new(sizeof(struct term)),
                               g_array_new(FALSE, TRUE, sizeof(literal)),
                               g_array_new(FALSE, FALSE, sizeof(struct one_case)), 0};
    return book;
}

void case_book_free(struct case_book *book)
{
    if (!book)
        return;
    key_set_clear(&book->terms);
    g_array_unref(book->truths);
    g_array_unref(book->cases);
    g_free(book);
}

/* The terms are few beside the solver's clauses, which cannot survive a lack of memory either. */
static uint32_t number_term(struct case_book *book, struct term term)
{
    struct error error;
    uint32_t number = 0;
    if (!key_set_add(&book->terms, &term, &number, &error))
        g_error("%s", error.message);
    return number;
}

static struct term term_at(const struct case_book *book, uint32_t number)
{
    return *(const struct term *)key_set_key(&book->terms, number);
}

static struct one_case case_at(const struct case_book *book, struct cases number, size_t index)
{
    return g_array_index(book->cases, struct one_case, number.first + index);
}

static struct cases begin(const struct case_book *book)
{
    return (struct cases){book->cases->len, 0, LITERAL_TRUE};
}

/* The number must be the latest that was begun. */
static void add_case(struct case_book *book, struct cases *number, literal holds, uint32_t term)
{
    if (holds == LITERAL_FALSE)
        return;
    for (size_t i = 0; i < number->count; i++) {
        struct one_case *known = &g_array_index(book->cases, struct one_case, number->first + i);
        if (known->term == term) {
            known->holds = number->count == 1 && known->holds == -holds
                               ? LITERAL_TRUE
                               : circuit_or(book->circuit, known->holds, holds);
            return;
        }
    }
    g_array_append_vals(book->cases, &(struct one_case){holds, term}, 1);
    number->count++;
}

static struct cases of_term(struct case_book *book, struct term term)
{
    struct cases number = begin(book);
    add_case(book, &number, LITERAL_TRUE, number_term(book, term));
    return number;
}

struct cases cases_constant(struct case_book *book, uint64_t bits)
{
    return of_term(book, (struct term){bits, TERM_CONSTANT, 0});
}

struct cases cases_unknown(struct case_book *book)
{
    return of_term(book, (struct term){book->unknowns++, TERM_UNKNOWN, 0});
}

static struct cases finish(struct case_book *book, struct cases number)
{
    if (number.count == 1)
        g_array_index(book->cases, struct one_case, number.first).holds = LITERAL_TRUE;
    return number.count > MOST_CASES ? cases_unknown(book) : number;
}

/* The cases themselves, whatever `unless_zero` says. */
static void add_cases_if(struct case_book *book, struct cases *sum, literal condition,
                         struct cases number)
{
    for (size_t i = 0; i < number.count; i++) {
        struct one_case each = case_at(book, number, i);
        add_case(book, sum, circuit_and(book->circuit, condition, each.holds), each.term);
    }
}

static struct cases join(struct case_book *book, literal condition, struct cases if_true,
                         struct cases if_false)
{
    if (condition == LITERAL_TRUE || condition == LITERAL_FALSE) {
        struct cases chosen = condition == LITERAL_TRUE ? if_true : if_false;
        return (struct cases){chosen.first, chosen.count, LITERAL_TRUE};
    }
    struct cases sum = begin(book);
    add_cases_if(book, &sum, condition, if_true);
    add_cases_if(book, &sum, -condition, if_false);
    return finish(book, sum);
}

/* With its zero as a case like the others. */
static struct cases spell_out(struct case_book *book, struct cases number)
{
    return number.unless_zero == LITERAL_TRUE
               ? number
               : join(book, number.unless_zero, number, cases_constant(book, 0));
}

struct cases cases_only_if(struct case_book *book, literal condition, struct cases number)
{
    number = spell_out(book, number);
    number.unless_zero = condition;
    return number;
}

struct cases cases_of_literal(struct case_book *book, literal condition)
{
    return cases_only_if(book, condition, cases_constant(book, UINT64_MAX));
}

struct cases cases_choose(struct case_book *book, literal condition, struct cases if_true,
                          struct cases if_false)
{
    if_true = if_true.unless_zero == condition ? if_true : spell_out(book, if_true);
    if_false = if_false.unless_zero == -condition ? if_false : spell_out(book, if_false);
    return join(book, condition, if_true, if_false);
}

static uint32_t apply(struct case_book *book, const struct instruction *instruction, uint32_t a,
                      uint32_t b)
{
    struct term left = term_at(book, a);
    struct term right = term_at(book, b);
    enum opcode opcode = instruction->opcode;
    if (left.kind != TERM_CONSTANT || right.kind != TERM_CONSTANT)
        return number_term(book, (struct term){(uint64_t)a << 32 | b, TERM_OPERATION,
                                               (uint32_t)instruction->variant << 16 |
                                                   (uint32_t)instruction->type << 8 | opcode});
    uint64_t bits = opcode < OP_TON ? pass_logic(opcode, left.bits, right.bits, 0)
                                    : arithmetic_execute(instruction, left.bits, right.bits);
    return number_term(book, (struct term){bits, TERM_CONSTANT, 0});
}

struct cases cases_calculate(struct case_book *book, const struct instruction *instruction,
                             struct cases a, struct cases b)
{
    if (instruction->opcode == OP_OR && a.unless_zero == -b.unless_zero)
        return join(book, a.unless_zero, a, b);
    a = spell_out(book, a);
    b = spell_out(book, b);
    if (a.count * b.count > MOST_PAIRS)
        return cases_unknown(book);
    struct cases result = begin(book);
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count && result.count <= MOST_CASES; j++) {
            struct one_case left = case_at(book, a, i);
            struct one_case right = case_at(book, b, j);
            add_case(book, &result, circuit_and(book->circuit, left.holds, right.holds),
                     apply(book, instruction, left.term, right.term));
        }
    }
    return finish(book, result);
}

static literal truth_of(struct case_book *book, uint32_t number)
{
    struct term term = term_at(book, number);
    if (term.kind == TERM_CONSTANT)
        return term.bits != 0 ? LITERAL_TRUE : LITERAL_FALSE;
    if (number >= book->truths->len)
        g_array_set_size(book->truths, number + 1);
    literal *truth = &g_array_index(book->truths, literal, number);
    if (*truth == 0)
        *truth = circuit_unknown(book->circuit);
    return *truth;
}

literal cases_is_true(struct case_book *book, struct cases number)
{
    literal is_true = LITERAL_FALSE;
    for (size_t i = 0; i < number.count; i++) {
        struct one_case each = case_at(book, number, i);
        is_true = circuit_or(book->circuit, is_true,
                             circuit_and(book->circuit, each.holds, truth_of(book, each.term)));
    }
    return circuit_and(book->circuit, is_true, number.unless_zero);
}

literal cases_surely_equal(struct case_book *book, struct cases a, struct cases b)
{
    literal differs = LITERAL_FALSE;
    a = spell_out(book, a);
    b = spell_out(book, b);
    for (size_t i = 0; i < a.count; i++) {
        struct one_case own = case_at(book, a, i);
        literal other_too = LITERAL_FALSE;
        for (size_t j = 0; j < b.count; j++)
            other_too =
                case_at(book, b, j).term == own.term ? case_at(book, b, j).holds : other_too;
        differs =
            circuit_or(book->circuit, differs, circuit_and(book->circuit, own.holds, -other_too));
    }
    return -differs;
}
