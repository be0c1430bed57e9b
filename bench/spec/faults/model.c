#include "spec/arithmetic.h"
#include "spec/faults/model_parts.h"
#include "spec/faults/names.h"

/* Simulating a fault costs time for each instruction, and memory for each variable. */
#define MOST_FAULTS_TIMES_SIZE 50000000
enum {
    FEWEST_NAME_FAULTS = 5000,
    MOST_NAME_FAULTS = 200000,
    MORE_FOR_A_DIAGNOSIS = 4, /* which needs no search */
    MOST_WRONG_TARGETS = 100, /* of one transition */
};

static void add_other_opcode(const struct lister *lister, size_t site, enum opcode opcode)
{
    struct fault fault = fault_at(lister->program, FAULT_OTHER_OPCODE, site);
    fault.opcode = opcode;
    lister_add(lister, fault);
}

static void add_either_side(const struct lister *lister, enum fault_kind kind, size_t site,
                            int64_t lower, int64_t higher)
{
    struct fault fault = fault_at(lister->program, kind, site);
    fault.amount = lower;
    lister_add(lister, fault);
    fault.amount = higher;
    lister_add(lister, fault);
}

static void add_gate_faults(const struct lister *lister, size_t index, enum opcode opcode)
{
    static const enum opcode OTHER[] = {
        [OP_AND] = OP_OR, [OP_OR] = OP_AND, [OP_XOR] = OP_OR, [OP_SR] = OP_RS, [OP_RS] = OP_SR};
    const struct site *site = program_site(lister->program, index);
    struct fault left = fault_at(lister->program, FAULT_LEFT_DROPPED, index);
    left.rank = site->kind == SITE_MEMORY || site->other ? RANK_BASIC : RANK_NEAR;
    lister_add(lister, left);
    lister_add(lister, fault_at(lister->program, FAULT_RIGHT_DROPPED, index));
    add_other_opcode(lister, index, OTHER[opcode]);
}

static void add_timer_faults(const struct lister *lister, size_t site,
                             const struct instruction *call)
{
    nanos delay = program_timer(lister->program, call->b)->delay;
    if (delay > 0)
        add_either_side(lister, FAULT_OTHER_DELAY, site, delay - delay / 10, delay + delay / 10);
    for (enum opcode opcode = OP_TON; opcode <= OP_TP; opcode++) {
        if (opcode != call->opcode)
            add_other_opcode(lister, site, opcode);
    }
}

static bool is_entry(const struct program *program, size_t site)
{
    return site < program->sites->len && program_site(program, site)->kind == SITE_STEP_ENTRY;
}

/* A transition can only go astray within its own chart: among the entries that follow it. */
static void add_wrong_targets(const struct lister *lister, size_t site)
{
    const struct program *program = lister->program;
    const char *target = program_site(program, site)->other;
    size_t first = site;
    while (first < program->sites->len && !is_entry(program, first))
        first++;
    size_t right = first;
    while (is_entry(program, right) && g_strcmp0(program_site(program, right)->detail, target) != 0)
        right++;
    first = MAX(first, right - MIN(right, MOST_WRONG_TARGETS / 2));
    for (size_t entry = first; is_entry(program, entry) && entry <= first + MOST_WRONG_TARGETS;
         entry++) {
        struct fault fault = fault_at(program, FAULT_WRONG_TARGET, site);
        fault.other = (uint32_t)entry;
        if (entry != right)
            lister_add(lister, fault);
    }
}

static void add_edge_faults(const struct lister *lister, size_t site)
{
    struct fault level = fault_at(lister->program, FAULT_LOST_EDGE, site);
    lister_add(lister, level);
    level.is_negated = true;
    if (program_site(lister->program, site)->other)
        lister_add(lister, level);
    lister_add(lister, fault_at(lister->program, FAULT_OTHER_EDGE, site));
}

static void add_term_faults(const struct lister *lister, size_t site)
{
    struct fault negated = fault_at(lister->program, FAULT_NEGATED, site);
    struct fault bound = fault_at(lister->program, FAULT_OTHER_BOUND, site);
    negated.rank = RANK_NEAR;
    lister_add(lister, negated);
    if (program_site(lister->program, site)->kind != SITE_ORDER)
        return;
    bound.other = bound.instruction;
    while (bound.other > 0 && program_instruction(lister->program, bound.other)->opcode != OP_LESS)
        bound.other--;
    if (program_instruction(lister->program, bound.other)->opcode == OP_LESS)
        lister_add(lister, bound);
}

static void add_number_faults(const struct lister *lister, size_t site,
                              const struct instruction *constant)
{
    uint64_t bits = g_array_index(lister->program->constants, uint64_t, constant->b);
    struct instruction less = {OP_SUBTRACT, constant->type, .a = 0};
    struct instruction more = {OP_ADD, constant->type, .a = 0};
    uint64_t step = constant->type == NUMBER_TIME ? (uint64_t)((int64_t)bits / 10)
                                                  : slot_of_number(1, constant->type);
    if (step != 0)
        add_either_side(lister, FAULT_OTHER_NUMBER, site,
                        (int64_t)arithmetic_execute(&less, bits, step),
                        (int64_t)arithmetic_execute(&more, bits, step));
}

static void add_faults_at(const struct lister *lister, size_t index)
{
    const struct site *site = program_site(lister->program, index);
    const struct instruction *instruction = program_instruction(lister->program, site->instruction);
    switch (site->kind) {
    case SITE_OPERAND:
    case SITE_ACTION:
        lister_add(lister,
                   fault_at(lister->program,
                            site->kind == SITE_ACTION ? FAULT_NO_ACTION : FAULT_NEGATED, index));
        break;
    case SITE_GATE:
    case SITE_MEMORY:
        add_gate_faults(lister, index, instruction->opcode);
        break;
    case SITE_TIMER:
        add_timer_faults(lister, index, instruction);
        break;
    case SITE_TARGET:
        add_wrong_targets(lister, index);
        break;
    case SITE_EDGE:
        add_edge_faults(lister, index);
        break;
    case SITE_TERM:
    case SITE_ORDER:
        add_term_faults(lister, index);
        break;
    case SITE_NUMBER:
        if (fault_site_is_first_of_number(lister->program, index))
            add_number_faults(lister, index, instruction);
        break;
    case SITE_STEP_ENTRY:
    case SITE_READING:
        break;
    }
}

/* The sort is stable. */
static int by_rank(const void *first, const void *second)
{
    const struct fault *a = first;
    const struct fault *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->instruction > b->instruction) - (a->instruction < b->instruction);
}

static struct fault_model *list(const struct program *program, enum fault_scope scope,
                                const bool *is_wanted)
{
    g_autofree bool *is_named = names_find_named(program);
    struct fault_model *model = g_new0(struct fault_model, 1);
    struct lister lister = {program, is_named, is_wanted, model};
    size_t size = program->instructions->len + 8 * (size_t)program->variables->len + 1;
    model->faults = g_array_new(FALSE, FALSE, sizeof(struct fault));
    for (size_t i = 0; i < program->sites->len; i++) {
        if (lister_wants(&lister, program_site(program, i)->instruction))
            add_faults_at(&lister, i);
    }
    if (scope == FAULTS_ALL) {
        list_rung_faults(&lister);
        list_name_faults(
            &lister, CLAMP(MOST_FAULTS_TIMES_SIZE / size * (is_wanted ? MORE_FOR_A_DIAGNOSIS : 1),
                           FEWEST_NAME_FAULTS, MOST_NAME_FAULTS));
    }
    g_array_sort(model->faults, by_rank);
    guint count = model->faults->len;
    while (scope == FAULTS_BASIC && count > 0 &&
           fault_model_at(model, count - 1)->rank != RANK_BASIC)
        count--;
    g_array_set_size(model->faults, count);
    return model;
}

struct fault_model *fault_model_new(const struct program *program, enum fault_scope scope)
{
    return list(program, scope, NULL);
}

struct fault_model *fault_model_within(const struct program *program, const bool *is_wanted)
{
    return list(program, FAULTS_ALL, is_wanted);
}

void fault_model_free(struct fault_model *model)
{
    if (!model)
        return;
    g_array_unref(model->faults);
    g_free(model);
}
