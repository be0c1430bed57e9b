/*
 * A number in a formula is a list of cases, of which exactly one holds. In each it is a term: a
 * constant, an unknown, or an operation on other terms. Constants are worked out exactly. Of other
 * terms, all that is known is that the same operation on the same terms gives the same.
 */
#ifndef PLCBENCH_PLAN_PROVE_CASES_H
#define PLCBENCH_PLAN_PROVE_CASES_H

#include "plan/prove/circuit.h"
#include "spec/program.h"

struct cases {
    uint32_t first;
    uint32_t count;
    literal unless_zero; /* where this is false, the number is 0 whatever its case */
};

typedef struct case_book CaseBook;

/* The circuit must outlive it. */
struct case_book *case_book_new(struct circuit *circuit);
void case_book_free(struct case_book *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CaseBook, case_book_free)

struct cases cases_constant(struct case_book *book, uint64_t bits);
struct cases cases_unknown(struct case_book *book);
/* All ones where it holds, and else 0. */
struct cases cases_of_literal(struct case_book *book, literal condition);

struct cases cases_only_if(struct case_book *book, literal condition, struct cases number);
struct cases cases_choose(struct case_book *book, literal condition, struct cases if_true,
                          struct cases if_false);
/* For any opcode of two operands or one, but for the memories and the timers. */
struct cases cases_calculate(struct case_book *book, const struct instruction *instruction,
                             struct cases a, struct cases b);

/* What a comparison has given. */
literal cases_is_true(struct case_book *book, struct cases number);
/* It holds only where they are equal. Where they are different terms, it never does. */
literal cases_surely_equal(struct case_book *book, struct cases a, struct cases b);

#endif
