/* Rungs that are missing, or have changed places. */
#include "spec/faults/model_parts.h"

enum {
    MOST_SWAPPED_FREELY = 24, /* in a longer list, a rung moves only a few places */
    FARTHEST_IN_A_LONG_LIST = 3,
    LONGEST_RUNG = 400, /* instructions */
};

/* Where a slot is first and last used, if it carries no value into the next scan. */
struct span {
    uint32_t first;
    uint32_t last;
};

static struct span *find_spans(const struct lister *lister)
{
    const struct program *program = lister->program;
    g_autofree bool *is_memory = program_find_memories(program);
    struct span *spans = g_new0(struct span, program->slot_count);
    for (size_t i = 0; i < program->slot_count; i++)
        spans[i] = (struct span){UINT32_MAX, 0};
    for (uint32_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        slot_index used[4] = {instruction->target};
        for (size_t j = 1 + instruction_reads(program, instruction, used + 1); j-- > 0;) {
            if (used[j] >= FIRST_INPUT_SLOT && !lister->is_named[used[j]] && !is_memory[used[j]])
                spans[used[j]] = (struct span){MIN(spans[used[j]].first, i), i};
        }
    }
    return spans;
}

/* Whether it can be moved or left out: it hands nothing on but through names and memories. */
static bool is_self_contained(const struct program *program, const struct span *spans,
                              const struct rung *rung)
{
    if (rung->kind != RUNG_EQUATION || rung->end - rung->first > LONGEST_RUNG)
        return false;
    for (uint32_t i = rung->first; i < rung->end; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (instruction->opcode == OP_REPEAT || spans[instruction->target].last >= rung->end)
            return false;
    }
    return true;
}

static bool writes_for(const struct program *program, const struct rung *writer,
                       const struct rung *user, const bool *is_named)
{
    for (uint32_t i = writer->first; i < writer->end; i++) {
        slot_index written = program_instruction(program, i)->target;
        for (uint32_t j = user->first; is_named[written] && j < user->end; j++) {
            const struct instruction *instruction = program_instruction(program, j);
            slot_index used[4] = {instruction->target};
            for (size_t k = 1 + instruction_reads(program, instruction, used + 1); k-- > 0;) {
                if (used[k] == written)
                    return true;
            }
        }
    }
    return false;
}

static bool order_matters(const struct lister *lister, const struct rung *a, const struct rung *b)
{
    return writes_for(lister->program, a, b, lister->is_named) ||
           writes_for(lister->program, b, a, lister->is_named);
}

static const struct rung *rung_in(const struct lister *lister, const GArray *list, size_t position)
{
    return program_rung(lister->program, g_array_index(list, uint32_t, position));
}

static bool swap_matters(const struct lister *lister, const GArray *list, size_t upper,
                         size_t lower)
{
    for (size_t i = upper; i < lower; i++) {
        if (order_matters(lister, rung_in(lister, list, upper), rung_in(lister, list, i + 1)) ||
            order_matters(lister, rung_in(lister, list, i), rung_in(lister, list, lower)))
            return true;
    }
    return false;
}

static bool wants_rung(const struct lister *lister, const struct rung *rung)
{
    bool is_wanted = false;
    for (uint32_t i = rung->first; i < rung->end; i++)
        is_wanted |= lister_wants(lister, i);
    return is_wanted;
}

/* The list holds rungs that follow each other with nothing between. */
static void add_faults_of_list(const struct lister *lister, const GArray *list)
{
    size_t farthest = list->len <= MOST_SWAPPED_FREELY ? list->len : FARTHEST_IN_A_LONG_LIST;
    for (size_t upper = 0; upper < list->len; upper++) {
        bool is_wanted = wants_rung(lister, rung_in(lister, list, upper));
        struct fault fault = {FAULT_MISSING_RUNG, RANK_NEAR,
                              .site = g_array_index(list, uint32_t, upper),
                              .instruction = rung_in(lister, list, upper)->first};
        if (is_wanted)
            lister_add(lister, fault);
        fault.kind = FAULT_SWAPPED_RUNGS;
        for (size_t lower = upper + 1; lower < list->len && lower - upper <= farthest; lower++) {
            fault.other = g_array_index(list, uint32_t, lower);
            fault.rank = lower == upper + 1 ? RANK_NEAR : RANK_FAR;
            if ((is_wanted || wants_rung(lister, rung_in(lister, list, lower))) &&
                swap_matters(lister, list, upper, lower))
                lister_add(lister, fault);
        }
    }
}

void list_rung_faults(const struct lister *lister)
{
    const struct program *program = lister->program;
    g_autofree struct span *spans = find_spans(lister);
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; i < program->rungs->len; i++) {
        const struct rung *rung = program_rung(program, i);
        if (!is_self_contained(program, spans, rung))
            continue;
        if (list->len > 0 && rung_in(lister, list, list->len - 1)->end != rung->first) {
            add_faults_of_list(lister, list);
            g_array_set_size(list, 0);
        }
        g_array_append_val(list, i);
    }
    add_faults_of_list(lister, list);
}
