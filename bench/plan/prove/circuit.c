#include "plan/prove/circuit.h"

#include <ccadical.h>
#include <stdlib.h>

enum {
    SATISFIABLE = 10,
    UNSATISFIABLE = 20,
};

/* Roughly as measured. */
enum {
    WORK_OF_A_LOOKUP = 15,
    WORK_OF_A_GATE = 500,
    WORK_OF_A_QUESTION = 60, /* these two are for each variable */
    WORK_OF_A_CONFLICT = 6,
};

struct circuit {
    CCaDiCaL *solver;
    literal last;
    struct key_set gates;
    GArray *outputs; /* literal, for each gate */
    uint64_t work;
};

static void add_clause(struct circuit *circuit, literal a, literal b, literal c)
{
    ccadical_add(circuit->solver, a);
    ccadical_add(circuit->solver, b);
    if (c != 0)
        ccadical_add(circuit->solver, c);
    ccadical_add(circuit->solver, 0);
}

static void count_conflict(void *context, int *clause G_GNUC_UNUSED)
{
    struct circuit *circuit = context;
    circuit->work += WORK_OF_A_CONFLICT * (uint64_t)circuit->last;
}

/* The formulas are many and easy, so that simplifying one costs more than it saves. */
struct circuit *circuit_new(void)
{
    static const char *const UNWANTED[] = {"phase", "lucky", "inprocessing", "walk", "rephase"};
    struct circuit *circuit = g_new0(struct circuit, 1);
    circuit->solver = ccadical_init();
    circuit->last = LITERAL_TRUE;
    circuit->gates = key_set_new(sizeof(literal[2]));
    circuit->outputs = g_array_new(FALSE, FALSE, sizeof(literal));
    ccadical_set_option(circuit->solver, "quiet", 1);
    for (size_t i = 0; i < G_N_ELEMENTS(UNWANTED); i++)
        ccadical_set_option(circuit->solver, UNWANTED[i], 0);
    ccadical_set_learn(circuit->solver, circuit, INT_MAX, count_conflict);
    add_clause(circuit, LITERAL_TRUE, LITERAL_TRUE, 0);
    return circuit;
}

void circuit_free(struct circuit *circuit)
{
    if (!circuit)
        return;
    ccadical_release(circuit->solver);
    key_set_clear(&circuit->gates);
    g_array_unref(circuit->outputs);
    g_free(circuit);
}

literal circuit_unknown(struct circuit *circuit)
{
    /* The solver knows a variable only once it has been named. */
    ccadical_freeze(circuit->solver, ++circuit->last);
    return circuit->last;
}

literal circuit_and(struct circuit *circuit, literal a, literal b)
{
    if (a == LITERAL_FALSE || b == LITERAL_FALSE || a == -b)
        return LITERAL_FALSE;
    if (a == LITERAL_TRUE || b == LITERAL_TRUE || a == b)
        return a == LITERAL_TRUE ? b : a;
    literal key[] = {MIN(a, b), MAX(a, b)};
    uint32_t number = 0;
    struct error ignored; /* with no memory to remember it, the gate is just made again */
    bool is_remembered = key_set_add(&circuit->gates, key, &number, &ignored);
    circuit->work += WORK_OF_A_LOOKUP;
    if (is_remembered && number < circuit->outputs->len)
        return g_array_index(circuit->outputs, literal, number);
    literal both = ++circuit->last;
    add_clause(circuit, -both, a, 0);
    add_clause(circuit, -both, b, 0);
    add_clause(circuit, both, -a, -b);
    circuit->work += WORK_OF_A_GATE;
    if (is_remembered)
        g_array_append_val(circuit->outputs, both);
    return both;
}

literal circuit_or(struct circuit *circuit, literal a, literal b)
{
    return -circuit_and(circuit, -a, -b);
}

literal circuit_xor(struct circuit *circuit, literal a, literal b)
{
    literal only_a = circuit_and(circuit, a, -b);
    return circuit_or(circuit, only_a, circuit_and(circuit, -a, b));
}

void circuit_require_either(struct circuit *circuit, literal a, literal b)
{
    if (a != LITERAL_TRUE && b != LITERAL_TRUE && a != -b)
        add_clause(circuit, a, b, 0);
}

literal circuit_at_most_one(struct circuit *circuit, literal any_before, literal next)
{
    circuit_require_either(circuit, -any_before, -next);
    return circuit_or(circuit, any_before, next);
}

void circuit_suppose(struct circuit *circuit, literal supposed)
{
    ccadical_assume(circuit->solver, supposed);
}

void circuit_suppose_any(struct circuit *circuit, const literal *literals, size_t count)
{
    literal asked = circuit_unknown(circuit);
    ccadical_add(circuit->solver, -asked);
    for (size_t i = 0; i < count; i++)
        ccadical_add(circuit->solver, literals[i]);
    ccadical_add(circuit->solver, 0);
    circuit_suppose(circuit, asked);
    circuit->work += WORK_OF_A_LOOKUP * count;
}

enum answer circuit_ask(struct circuit *circuit, int most_conflicts)
{
    ccadical_limit(circuit->solver, "conflicts", most_conflicts);
    circuit->work += WORK_OF_A_QUESTION * (uint64_t)circuit->last;
    int result = ccadical_solve(circuit->solver);
    return result == SATISFIABLE     ? ANSWER_POSSIBLE
           : result == UNSATISFIABLE ? ANSWER_IMPOSSIBLE
                                     : ANSWER_UNKNOWN;
}

bool circuit_holds(const struct circuit *circuit, literal asked)
{
    return (ccadical_val(circuit->solver, abs(asked)) > 0) == (asked > 0);
}

size_t circuit_size(const struct circuit *circuit)
{
    return (size_t)circuit->last;
}

uint64_t circuit_take_work(struct circuit *circuit)
{
    uint64_t work = circuit->work;
    circuit->work = 0;
    return work;
}
