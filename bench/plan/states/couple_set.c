#include "plan/states/couple_set.h"

#include "base/memory.h"

uint8_t *couple_set_new(const struct machine *machine, struct error *error)
{
    return memory_take(machine->next.count, 1, error);
}

size_t couple_set_count(const struct machine *machine, const uint8_t *set)
{
    size_t count = 0;
    for (size_t i = 0; i < machine->next.count; i++)
        count += set[i] != 0;
    return count;
}

bool couple_at_power_up(const struct machine *machine, uint32_t start, uint32_t combination,
                        uint32_t *couple)
{
    if ((start != ANY_START && start != combination) || !is_state(machine->initial[combination]))
        return false;
    *couple = machine_couple(machine, machine->initial[combination], combination);
    return true;
}

struct closure {
    const struct machine *machine;
    uint8_t *set;
    uint32_t *pending; /* stable couples */
    size_t pending_count;
};

static void include(struct closure *closure, uint32_t couple)
{
    if (closure->set[couple] || !is_state(machine_next(closure->machine, couple)))
        return;
    uint32_t landing = machine_landing(closure->machine, couple);
    if (!closure->set[landing])
        closure->pending[closure->pending_count++] = landing;
    closure->set[couple] = 1;
    closure->set[landing] = 1;
}

/* Returns whether waiting for a timer led anywhere new. */
static bool include_expiries(struct closure *closure)
{
    const struct machine *machine = closure->machine;
    for (size_t i = 0; i < machine->expiries.count; i++) {
        struct expiry expiry = TABLE_AT(&machine->expiries, struct expiry, i);
        if (closure->set[expiry.couple] && is_state(expiry.next))
            include(closure, machine_couple(machine, expiry.next,
                                            machine_combination_of(machine, expiry.couple)));
    }
    return closure->pending_count > 0;
}

static uint8_t *close_over(const struct machine *machine, uint32_t start, bool single_changes,
                           struct error *error)
{
    g_autofree uint8_t *set = couple_set_new(machine, error);
    g_autofree uint32_t *pending = memory_take(machine->next.count, sizeof(uint32_t), error);
    g_autofree bool *expanded = memory_take(machine_state_count(machine), sizeof(bool), error);
    if (!set || !pending || !expanded)
        return NULL;
    struct closure closure = {machine, set, pending, 0};
    for (uint32_t combination = 0, couple = 0; combination < machine->combinations; combination++) {
        if (couple_at_power_up(machine, start, combination, &couple))
            include(&closure, couple);
    }
    while (closure.pending_count > 0 || include_expiries(&closure)) {
        uint32_t couple = pending[--closure.pending_count];
        uint32_t state = machine_state_of(machine, couple);
        for (unsigned i = 0; single_changes && i < machine->input_count; i++)
            include(&closure, couple ^ (1U << i));
        for (uint32_t i = 0; !single_changes && !expanded[state] && i < machine->combinations; i++)
            include(&closure, machine_couple(machine, state, i));
        expanded[state] = true;
    }
    return g_steal_pointer(&set);
}

uint8_t *couple_set_sic_testable(const struct machine *machine, uint32_t start, struct error *error)
{
    return close_over(machine, start, true, error);
}

uint8_t *couple_set_reachable(const struct machine *machine, uint32_t start, struct error *error)
{
    return close_over(machine, start, false, error);
}
