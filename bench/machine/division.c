#include "machine/division.h"

bool division_make(struct division *division, const struct program *program,
                   enum division_rule rule, bool with_nevers, struct error *error)
{
    *division = (struct division){0};
    if (rule == DIVIDE_IF_TOO_BIG ||
        (rule == DIVIDE_IF_TOO_BIG_OR_TIMED && program->timers->len == 0)) {
        bool too_big = false;
        division->parts = parts_only_whole(program);
        division->whole = machine_explore(parts_at(division->parts, 0)->program, &too_big, error);
        if (!too_big)
            return division->whole != NULL;
        g_ptr_array_unref(division->parts);
    }
    division->parts = parts_find(program, with_nevers);
    division->is_split = true;
    for (size_t i = 0; i < division->parts->len; i++) {
        if (!machine_check_width(parts_at(division->parts, i)->program, error))
            return false;
    }
    return true;
}

void division_clear(struct division *division)
{
    g_clear_pointer(&division->whole, machine_free);
    g_clear_pointer(&division->parts, g_ptr_array_unref);
}

struct machine *division_take_machine(struct division *division, size_t index, struct error *error)
{
    if (division->whole)
        return g_steal_pointer(&division->whole);
    return machine_explore(parts_at(division->parts, index)->program, NULL, error);
}
