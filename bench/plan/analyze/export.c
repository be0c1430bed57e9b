#include "plan/analyze/export.h"

#include <string.h>

uint32_t export_starting_state(const struct machine *machine)
{
    for (uint32_t state = 0; state < machine_state_count(machine); state++) {
        if (machine_running(machine, state) == 0 &&
            memcmp(table_row(&machine->next, machine_couple(machine, state, 0)), machine->initial,
                   machine->combinations * sizeof(uint32_t)) == 0)
            return state;
    }
    return POWER_UP;
}

void export_visit_moves(const struct machine *machine, move_visitor *visit, void *context)
{
    bool needs_power_up = export_starting_state(machine) == POWER_UP;
    for (uint32_t combination = 0; needs_power_up && combination < machine->combinations;
         combination++) {
        if (is_state(machine->initial[combination]))
            visit(context, (struct move){POWER_UP, combination, NO_TIMER},
                  machine->initial[combination]);
    }
    for (uint32_t couple = 0; couple < machine->next.count; couple++) {
        if (is_state(machine_next(machine, couple)))
            visit(context,
                  (struct move){machine_state_of(machine, couple),
                                machine_combination_of(machine, couple), NO_TIMER},
                  machine_next(machine, couple));
    }
    for (size_t i = 0; i < machine->expiries.count; i++) {
        struct expiry expiry = TABLE_AT(&machine->expiries, struct expiry, i);
        if (is_state(expiry.next))
            visit(context,
                  (struct move){machine_state_of(machine, expiry.couple),
                                machine_combination_of(machine, expiry.couple), expiry.timer},
                  expiry.next);
    }
}

static void count_move(void *count, struct move move G_GNUC_UNUSED, uint32_t next G_GNUC_UNUSED)
{
    ++*(size_t *)count;
}

size_t export_count_moves(const struct machine *machine)
{
    size_t count = 0;
    export_visit_moves(machine, count_move, &count);
    return count;
}
